// For generated templates, an update from one state to another gives the DOM that the server renders for the second.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { compile, renderPartial, renderSync } from '@webui/node';
import { needsChromium, useChromium } from '../support/chromium.js';
import { documentWith, nonce, outline, policy, replacedNodes, serveClient } from '../support/client-page.js';
import { listen } from '../support/servers.js';
import { forSeeds } from '../templates/support/random.js';
import { randomState } from '../templates/support/random-state.js';
import { randomTemplate } from '../templates/support/random-template.js';
import { blockSpelling, filesOf, webuiSpelling } from '../templates/support/spellings.js';

const FEATURES = ['operators', 'else', 'index', 'components', 'list truth', 'outer lists'];

/** Each makes the page go from the first state to the second. */
const ways = {
  'a navigation': {
    features: FEATURES,
    spellings: [webuiSpelling, blockSpelling({ named: true })],
    entry: '<route path="/" component="the-case"></route>',
    change: () => Router.navigate('/?second'),
  },
  // A property shadows the state only in its own component.
  'setting properties, a few at a time': {
    features: FEATURES.filter((feature) => feature !== 'components'),
    spellings: [webuiSpelling],
    entry: '<the-case></the-case>',
    change: async (state) => {
      const [host] = deep('the-case');
      for (const [index, [name, value]] of Object.entries(state).entries()) {
        host[name] = value;
        if (index % 3 === 0) await tick();
      }
      for (const name of host.getAttributeNames()) host.removeAttribute(name);
    },
  },
};

describe('in Chromium', needsChromium, () => {
  const openTab = useChromium();

  for (const [name, { features, spellings, entry, change }] of Object.entries(ways)) {
    test(`${name} gives the DOM that the server renders`, async (t) => {
      const { page, problems } = await openTab(t);
      let answer;
      const url = await listen(t, (request, response) => serveClient(request, response) || answer(request, response));

      await forSeeds(25, async (random) => {
        const { 'index.html': body, ...parts } = filesOf(randomTemplate(random, features), random.pick(spellings));
        const files = { ...parts, 'the-case.html': body, 'index.html': documentWith(entry, 'Router.start()') };
        const protocol = compile(files, { plugin: 'webui', dom: random.pick(['shadow', 'light']) });
        const [first, second] = [randomState(random, 'nullable'), randomState(random, 'nullable')];
        answer = async ({ url: requestPath }, response) => {
          response.setHeader('Content-Security-Policy', `${policy}; img-src data:`);
          response.setHeader(
            'Content-Type',
            `${requestPath === '/' ? 'text/html' : 'application/json'}; charset=utf-8`,
          );
          response.end(
            requestPath === '/'
              ? renderSync(protocol, first, { nonce })
              : await renderPartial(protocol, second, { requestPath }),
          );
        };

        await page.goto(url);
        await page.waitForFunction(() => window.isReady);
        assert.equal(await replacedNodes(page), 0);
        const [updated, rendered] = await page.evaluate(`(async () => {
          await (${change})(${JSON.stringify(second)});
          const expected = Document.parseHTMLUnsafe(${JSON.stringify(renderSync(protocol, second, { nonce }))});
          return [document, expected].map((root) => (${outline})(root.querySelector('the-case')));
        })()`);
        assert.equal(updated, rendered);
        assert.deepEqual(problems, []);
      });
    });
  }
});
