// Generated templates and state give the same page as other engines, wherever the rules are the same.

import { test } from 'node:test';
import fast from '@microsoft/fast-build/wasm/microsoft_fast_build.js';
import * as microsoft from '@microsoft/webui';
import Handlebars from 'handlebars';
import { assertSamePage } from '../templates/support/parsed.js';
import { forSeeds } from '../templates/support/random.js';
import { randomState } from '../templates/support/random-state.js';
import { randomTemplate } from '../templates/support/random-template.js';
import { inFolder, page } from '../templates/support/rendering.js';
import { blockSpelling, fastSpelling, filesOf, webuiSpelling } from '../templates/support/spellings.js';

function assertAgreesWithHandlebars(random, features, spelling) {
  const source = filesOf(randomTemplate(random, ['else', 'index', 'list truth', ...features]), spelling)['index.html'];
  const state = randomState(random, 'nullable');
  assertSamePage(page(source, state), Handlebars.compile(source)(state), source);
}

/** FAST marks up a shadow root for its browser runtime, which here is the work of a plugin. */
function renderWithFast({ 'index.html': entry, ...components }, state) {
  const templates = Object.entries(components).map(([file, source]) => [file.replace('.html', ''), source]);
  return fast
    .render_entry_with_templates(entry, JSON.stringify(Object.fromEntries(templates)), JSON.stringify(state))
    .replaceAll(/<!--fe:.*?-->| data-fe="\d+"| shadowroot="open"/g, '');
}

test('blocks with named items give the same page as Handlebars', () =>
  forSeeds(100, (random) =>
    assertAgreesWithHandlebars(random, ['attribute blocks', 'outer lists'], blockSpelling({ named: true })),
  ));

// No outer lists: Handlebars does not count a level for ../ when an item is the same as the one around it.
test('this and ../ reach the same values as in Handlebars', () =>
  forSeeds(100, (random) => assertAgreesWithHandlebars(random, ['attribute blocks'], blockSpelling({ named: false }))));

test('~ and block tags alone on a line drop the same whitespace as in Handlebars', () =>
  forSeeds(150, (random) => {
    const trim = () => (random.oneIn(8) ? '~' : '');
    assertAgreesWithHandlebars(random, ['lines'], blockSpelling({ named: true, trim }));
  }));

test('<if>, <for> and components give the same page as Microsoft WebUI', () =>
  forSeeds(150, (random) => {
    const files = filesOf(
      randomTemplate(random, ['operators', 'components', 'list truth', 'outer lists']),
      webuiSpelling,
    );
    const state = randomState(random, 'typed');
    const expected = inFolder(files, (appDir) => microsoft.buildAndRender({ appDir }, state));
    assertSamePage(page(files, state), expected, files);
  }));

// No list truth: FAST takes an empty array as true.
test("<f-when>, <f-repeat> and components give the same page as FAST's renderer", () =>
  forSeeds(150, (random) => {
    const files = filesOf(randomTemplate(random, ['operators', 'index', 'components', 'outer lists']), fastSpelling);
    const state = randomState(random, 'typed');
    assertSamePage(page(files, state), renderWithFast(files, state), files);
  }));
