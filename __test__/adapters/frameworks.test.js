// What is particular to Express, Fastify and Hono.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import compress from '@fastify/compress';
import { compile } from '@webui/node';
import { engine } from '@webui/node/express';
import plugin from '@webui/node/fastify';
import { webui } from '@webui/node/hono';
import express5 from 'express';
import express4 from 'express-4';
import fastify from 'fastify';
import { Hono } from 'hono';
import { temporaryFolder } from '../support/folder.js';
import { listen } from '../support/servers.js';
import { later, turns } from '../support/waiting.js';
import { files } from './support/site.js';

const protocol = compile(files, { css: 'link' });

for (const [version, express] of Object.entries({ 4: express4, 5: express5 })) {
  test(`the view engine renders views with their locals, on Express ${version}`, async (t) => {
    const views = temporaryFolder(t, {
      'pages/hello.html': '{{site}} {{user}} {{name}}{{settings.env}} <name-tag></name-tag>',
      'name-tag.html': 'tag',
      'name-tag.css': 'b{}',
      'broken.html': '<if condition="a">',
    });
    const app = express().engine('html', engine()).set('views', views).set('view engine', 'html');
    app.locals.site = 'Site';
    app.get('/broken', (_request, response) => response.render('broken'));
    app.get('/', (_request, response) => {
      response.locals.user = 'Ada';
      response.render('pages/hello', { name: later('<b>'), webui: { nonce: 'n1' } });
    });
    app.use((error, _request, response, _next) => response.status(500).send(error.code));
    const url = await listen(t, app);
    const read = async (path = '') => (await fetch(url + path)).text();

    assert.match(await read(), /^Site Ada &lt;b&gt; <name-tag>.*<style nonce="n1">b\{\}<\/style>tag/);
    assert.equal(await read('broken'), 'unclosed-directive');
    writeFileSync(join(views, 'pages/hello.html'), 'Second');
    assert.equal(await read(), 'Second');
    app.enable('view cache');
    writeFileSync(join(views, 'pages/hello.html'), 'Third');
    assert.equal(await read(), 'Second');
  });
}

test('views in different folders may share a dashed name, unless it is used as a tag', async (t) => {
  const views = temporaryFolder(t, {
    'home.html': '<a href="/sign-in">Home</a>{{> shop/nav-bar}}',
    'use.html': '<sign-in></sign-in>',
    'sign-in.html': 'Top',
    'admin/sign-in.html': 'Admin{{> nav-bar}}',
    'admin/nav-bar.html': ' tools',
    'shop/sign-in.html': 'Shop',
    'shop/nav-bar.html': ' cart',
  });
  const app = express5().engine('html', engine()).set('views', views).set('view engine', 'html');
  const render = promisify(app.render.bind(app));
  await assert.rejects(render('use'), { code: 'duplicate-component' });
  writeFileSync(join(views, 'use.html'), '<Sign-In id="{{id}}"></Sign-In>');
  await assert.rejects(render('use'), { code: 'duplicate-component' });

  writeFileSync(join(views, 'use.html'), '');
  const pages = await Promise.all(['home', 'sign-in', 'admin/sign-in', 'shop/sign-in'].map((view) => render(view)));
  assert.deepEqual(pages, ['<a href="/sign-in">Home</a> cart', 'Top', 'Admin tools', 'Shop']);
});

test('a view is built with the components that it reaches, and is not failed by other dashed files', async (t) => {
  const views = temporaryFolder(t, {
    'home.html': '{{> part}}<route path="/" component="x-page" />',
    'part.html': '<X-Outer/>',
    'x-outer.html': '<x-inner\n></x-inner>',
    'named.html': '<f-template name="x-inner"><template>Inner</template></f-template>',
    'x-page.html': 'Page',
    'broken-view.html': '<if>',
    'legacy-view.html': Buffer.from([0xe9]),
  });
  const app = express5().engine('html', engine()).set('views', views).set('view engine', 'html');
  const render = promisify(app.render.bind(app));
  assert.match(await render('home'), />Inner<.*>Page</s);
  await assert.rejects(render('broken-view'), { file: 'broken-view.html' });
});

test("Fastify's hooks see each page, and its compression settings hold", async () => {
  const app = fastify();
  await app.register(compress, { threshold: 1 });
  await app.register(plugin, { protocol });
  app.addHook('onSend', async (_request, reply, payload) => {
    await turns(2);
    reply.header('x-payload', Buffer.isBuffer(payload) ? 'whole' : 'stream');
  });
  app.get('/', (_request, reply) => reply.webui({ news: later('late') }));
  app.get('/users/:id', (_request, reply) => reply.webui());
  app.get('/plain', { compress: false }, (_request, reply) => reply.webui({ news: later(1) }, { requestPath: '/' }));
  const sent = async (url, encodings) => {
    const { headers } = await app.inject({ url, headers: { 'accept-encoding': encodings } });
    return [headers['x-payload'], headers['content-encoding']];
  };
  assert.deepEqual(await sent('/users/7', 'br, gzip'), ['whole', 'br']);
  assert.deepEqual(await sent('/', 'br, gzip'), ['stream', 'gzip']);
  assert.deepEqual(await sent('/', 'br'), ['stream', 'br']);
  assert.deepEqual(await sent('/plain', 'br, gzip'), ['stream', undefined]);
});

test('a Fastify prefix may be given to the plugin, and may have parameters', async () => {
  const app = fastify().register(plugin, { protocol, prefix: '/:tenant' });
  app.get('/:tenant/users/:id', (_request, reply) => reply.webui());
  assert.match((await app.inject('/acme/users/7')).body, /href="\/acme\/app-shell.css".*User 7/s);
  assert.equal((await app.inject('/acme/app-shell.css')).body, files['app-shell.css']);
});

test('Fastify serves CSS files for relative links and for a CDN, with or without a route there', async (t) => {
  const cases = [
    ['', '/users/app-shell.css'],
    ['css', '/users/7/css/app-shell.css'],
    ['https://cdn.example/v1', '/v1/app-shell.css'],
  ];
  for (const [cssPublicBase, path] of cases) {
    const app = fastify().register(plugin, { appDir: temporaryFolder(t, files), cssPublicBase });
    app.get('/users/:id', (_request, reply) => reply.webui());
    assert.equal((await app.inject(path)).body, files['app-shell.css'], path);
    assert.match((await app.inject('/users/7')).body, /User 7/);
  }
});

test('Hono mounts by route and by basePath, and a parameter in the prefix stays a path', async () => {
  const pages = (app) => app.use(webui(protocol)).get('/users/:id', (c) => c.render());
  for (const app of [new Hono().route('/:tenant', pages(new Hono())), pages(new Hono().basePath('/:tenant'))]) {
    const read = async (path) => (await app.request(path)).text();
    assert.match(await read('/acme/users/7'), /href="\/acme\/app-shell.css".*User 7/s);
    assert.equal(await read('/acme/app-shell.css'), files['app-shell.css']);
    assert.match(await read("/a'$&b/users/7"), /href="\/a%27%24%26b\/app-shell.css"/);
  }
});
