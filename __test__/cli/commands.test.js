// `webui build`, `check`, `render` and `inspect`, and what all commands share.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { buildSync, Protocol, renderSync } from '@webui/node';
import { project } from './support/command.js';

const app = {
  'views/index.html': '<h1>{{name}}</h1>\n<x-card></x-card>',
  'views/x-card.html': '<p>card</p>',
  'views/x-card.css': 'p{color:red}',
  'state.json': '{ "name": "Zoë & co" }',
};
const broken = { 'views/index.html': '<p>\n<for each="a in b">' };
const succeeded = (stdout) => ({ status: 0, stdout, stderr: '' });

for (const runtime of ['node', 'bun', 'deno']) {
  test(`on ${runtime}, what is built can be inspected, and rendered from standard input`, (t) => {
    const { webui } = project(t, app);
    const built = webui('build views --out dist', { runtime });
    assert.deepEqual(built, succeeded('Built 1 entry and 1 component into dist\n'));
    assert.equal(JSON.parse(webui('inspect dist/protocol.bin', { runtime }).stdout).components[0].tag, 'x-card');

    const page = webui('render dist/protocol.bin --state -', { runtime, input: app['state.json'] });
    assert.match(page.stdout, /^<h1>Zoë &amp; co<\/h1>/m);
    assert.deepEqual(page, webui('render views --state state.json', { runtime }));
    assert.deepEqual([webui('check nowhere', { runtime }).status, webui('check --no', { runtime }).status], [1, 2]);
  });
}

test('long output arrives whole through a pipe, on every runtime', (t) => {
  const { webui } = project(t, { 'index.html': 'x'.repeat(900_000) });
  webui('build --out dist');
  for (const runtime of ['node', 'bun', 'deno']) {
    assert.equal(webui('render', { runtime }).stdout.length, 900_000);
    assert.ok(JSON.parse(webui('inspect dist/protocol.bin', { runtime }).stdout).id);
  }
});

describe('build', () => {
  const snapshot = (folder) => readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, 'latin1')]);

  test('has a flag for every build option', (t) => {
    const { webui, at } = project(t, {
      ...app,
      'views/pages/a.html': '<!-- note --><y-kit></y-kit>{{shout name}}<style>/*{{{tokens.light}}}*/</style>',
      'kit/y-kit.html': 'kit',
      'kit/y-kit.css': 'b{color:var(--ink)}',
      'theme.json': '{ "light": { "ink": "red" } }',
      'helpers.mjs': 'export const shout = (text) => text + "!";',
    });
    const flags = [
      '--entry index.html --entry pages/*.html --components kit --helpers helpers.mjs --css link --dom shadow',
      '--plugin webui --theme theme.json --minify --css-file-name [name]-[hash].[ext] --css-public-base /static',
    ];
    const { stdout } = webui(`build views --out dist --format json ${flags.join(' ')}`);
    const { protocol, cssFiles } = buildSync({
      ...{ appDir: at('views'), entry: ['index.html', 'pages/*.html'], components: [at('kit')], plugin: 'webui' },
      ...{ helpers: { shout: (text) => text }, theme: at('theme.json'), minify: true },
      ...{ cssFileName: '[name]-[hash].[ext]', cssPublicBase: '/static' },
    });
    assert.deepEqual(readFileSync(at('dist/protocol.bin')), protocol.toBytes());
    assert.equal(JSON.parse(stdout).files.length, Object.keys(cssFiles).length + 1);
  });

  test('that fails leaves the previous output whole', (t) => {
    const { webui, at } = project(t, app);
    webui('build views --out dist');
    const before = snapshot(at('dist'));
    writeFileSync(at('views/x-card.css'), 'p{color:blue}');
    writeFileSync(at('views/index.html'), '{{');
    assert.equal(webui('build views --out dist').status, 1);
    assert.deepEqual(snapshot(at('dist')), before);

    writeFileSync(at('views/index.html'), 'mended');
    writeFileSync(at('views/z-last.html'), '');
    writeFileSync(at('views/z-last.css'), 'b{}');
    mkdirSync(at('dist/z-last.css'));
    assert.match(webui('build views --out dist').stderr, /error\[io\].*z-last\.css/);
    rmSync(at('dist/z-last.css'), { recursive: true });
    assert.deepEqual(snapshot(at('dist')), before);
  });

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGKILL']) {
    test(`that gets ${signal} as it starts to write leaves one whole output`, async (t) => {
      const tags = Array.from({ length: 400 }, (_, index) => `x-n${index}`);
      const { webui, start, at } = project(t, Object.fromEntries(tags.map((tag) => [`views/${tag}.html`, ''])));
      const save = (word) => {
        writeFileSync(at('views/index.html'), word);
        for (const tag of tags) writeFileSync(at(`views/${tag}.css`), `.${word}{}`);
      };
      // Nothing can hold SIGKILL back, so only names with a hash keep the styles in step with the protocol.
      const words = `build views --out dist${signal === 'SIGKILL' ? ' --css-file-name [name]-[hash].[ext]' : ''}`;
      save('old');
      webui(words);
      save('new');
      const child = start(words);
      const watcher = watch(at('dist')).once('change', () => child.kill(signal));
      await once(child, 'exit');
      watcher.close();

      const word = renderSync(Protocol.from(readFileSync(at('dist/protocol.bin'))));
      for (const { stylesheet } of JSON.parse(webui('inspect dist/protocol.bin').stdout).components) {
        assert.equal(readFileSync(at(`dist/${stylesheet.file}`), 'utf8'), `.${word}{}`);
      }
      if (signal !== 'SIGKILL') assert.equal(readdirSync(at('dist')).length, tags.length + 1);
    });
  }
});

describe('diagnostics', () => {
  test('go to standard error, with a path from the working directory', (t) => {
    const { status, stdout, stderr } = project(t, broken).webui('check views');
    assert.deepEqual({ status, stdout }, { status: 1, stdout: '' });
    assert.match(stderr, /^error\[unclosed-directive\].*\n --> views.index\.html:2:1\n2 \| <for.*\n.*\^\nhelp: .*\n$/);
  });

  test('are one line of JSON with --format json, away from the page', (t) => {
    const { webui } = project(t, broken);
    const [{ code, line }] = JSON.parse(webui('check views --format json').stdout).diagnostics;
    assert.deepEqual({ code, line }, { code: 'unclosed-directive', line: 2 });
    assert.equal(JSON.parse(webui('render views --format=json').stderr).diagnostics.length, 1);
    assert.equal(JSON.parse(webui('check --format json --oops').stdout).diagnostics[0].code, 'invalid-option');
  });

  test('have colour only where it is wanted, and none from the file', (t) => {
    const { webui } = project(t, { 'index.html': '\x1b[31m{{' });
    const hasColour = (env) => webui('check', { env }).stderr.includes('\x1b');
    assert.deepEqual([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(hasColour), [
      false,
      true,
      false,
    ]);
  });

  test('that are warnings do not fail', (t) => {
    const { status, stderr } = project(t, { ...app, 'views/index.html': '<x-cart></x-cart>' }).webui('check views');
    assert.equal(status, 0);
    assert.match(stderr, /^warning\[unknown-component\]/);
  });
});

describe('render', () => {
  test('selects a route, an entry and a fragment', (t) => {
    const { webui } = project(t, {
      'index.html': '<route path="/u/:id" component="u-page" exact />',
      'u-page.html': '<boundary name="who">user {{id}}</boundary>',
      'other.html': 'other',
    });
    assert.deepEqual(webui('render --path /u/a.b --fragment who'), succeeded('user a.b'));
    assert.deepEqual(webui('render --entry other.html'), succeeded('other'));
    assert.match(webui('render --path /nowhere').stderr, /^error\[no-route\]/);
  });

  test('reads state with a byte-order mark or in UTF-16, and keeps big integers', (t) => {
    const { webui } = project(t, { 'index.html': '{{a}} {{n}}' });
    const json = '\uFEFF{"a":"é","n":12345678901234567890}';
    for (const input of [Buffer.from(json), Buffer.from(json, 'utf16le'), Buffer.from(json, 'utf16le').swap16()]) {
      assert.deepEqual(webui('render --state -', { input }), succeeded('é 12345678901234567890'));
    }
  });

  test('reports bad JSON by file, line and column', (t) => {
    const { webui } = project(t, { ...app, 'bad.json': '{\n  "name": \'x\'\n}' });
    const { status, stdout, stderr } = webui('render views --state bad.json');
    assert.deepEqual({ status, stdout }, { status: 1, stdout: '' });
    assert.match(stderr, /^error\[invalid-state\].*\n --> bad\.json:2:11\n/);
    assert.match(webui('render views --state none.json').stderr, /^error\[io\].*none\.json/);
    assert.match(webui('render views --strict').stderr, /^error\[missing-value\]/);
  });

  test('takes helpers from a module of either kind, also for a protocol', (t) => {
    const { webui } = project(t, {
      'index.html': '{{twice 2}}',
      'a.mjs': 'export const twice = (n) => n * 2; setInterval(() => {}, 1000);',
      'b.cjs': 'module.exports = { twice(n) { throw new Error("no " + n); } };',
    });
    webui('build --out dist --helpers a.mjs');
    assert.deepEqual(webui('render dist/protocol.bin --helpers a.mjs'), succeeded('4'));
    assert.match(webui('render dist/protocol.bin').stderr, /unknown-helper.*\nhelp: .*--helpers/);
    assert.match(webui('render --helpers b.cjs').stderr, /^error\[exception\]: Error: no 2\n.*b\.cjs/);
    assert.match(webui('render --helpers b.cjs').stderr, /called from .*index\.html:1:1\n/);
    assert.match(webui('render --helpers c.js').stderr, /^error\[io\]: cannot load the helpers in `c\.js`/);
    assert.equal(webui('inspect dist/protocol.bin').status, 0);
  });

  test('ends quietly when its reader leaves', async (t) => {
    const child = project(t, { 'index.html': 'x'.repeat(4_000_000) }).start('render');
    child.stdout.once('data', () => child.stdout.destroy());
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    assert.deepEqual({ errors, status }, { errors: [], status: 0 });
  });
});

describe('usage', () => {
  const mistakes = {
    biuld: /did you mean `build`/,
    'build views': /needs `--out`/,
    'build views --out': /needs a value/,
    'build views --out --minify': /needs a value/,
    'build views --out a --out b': /given twice/,
    'check views --minfy': /did you mean `--minify`/,
    'check views --minify=no': /takes no value/,
    'check views --css inline': /link\|style\|module/,
    'check a b': /takes one path/,
    'render views/index.html': /--entry index\.html/,
    'render protocol.bin --dom light': /cannot change/,
    'serve views --port 70000': /0 to 65535/,
    inspect: /needs a file/,
  };
  test('that is wrong exits with 2, and says what to do', (t) => {
    const { webui } = project(t, app);
    for (const [words, expected] of Object.entries(mistakes)) {
      const { status, stderr } = webui(words);
      assert.equal(status, 2, words);
      assert.match(stderr, expected);
    }
    assert.equal(webui([]).status, 2);
  });

  test('--help has examples, and the manual has every flag', (t) => {
    const { webui } = project(t, {});
    const manual = readFileSync(new URL('../../docs/cli.md', import.meta.url), 'utf8');
    for (const name of ['build', 'check', 'render', 'inspect', 'types', 'serve']) {
      const { stdout } = webui(`${name} --help`);
      assert.match(stdout, new RegExp(`Examples:\n  webui ${name} `));
      for (const flag of stdout.match(/(?<=^ {2})--[\w-]+/gm)) assert.match(manual, new RegExp(`\`${flag}[ \`]`));
    }
    assert.match(webui('--version').stdout, /^\d+\.\d+\.\d+/);
  });
});
