import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createCms } from '@webui/cms';
import { PRODUCTION, SECRET, sendAsHost, statusOf } from '../support/accounts.js';
import { describeOnBoth, newSqlite } from '../support/databases.js';
import { register, startSite } from '../support/site.js';

describeOnBoth('The secret', (newDatabase) => {
  test('development generates one and keeps it, and production never uses that one', async () => {
    const database = await newDatabase();
    const first = await startSite({ database });
    const { token } = await register(first, 'admin');
    await first.close();
    assert.equal(await statusOf(await startSite({ database }), token), 200);
    await assert.rejects(createCms({ database, publicUrl: PRODUCTION.publicUrl }), /secret is required.*CMS_SECRET/);
    assert.equal(await statusOf(await startSite({ database, ...PRODUCTION }), token), 401);
  });
});

test('NODE_ENV=production needs a secret too, and sends no links without a public address', async (t) => {
  const { env } = process;
  process.env = { ...env, NODE_ENV: 'production' };
  t.after(() => {
    process.env = env;
  });
  const database = await newSqlite();
  await assert.rejects(createCms({ database }), /secret is required/);
  const site = await startSite({ database, secret: SECRET });
  const { status, body } = await site.nobody.post('/auth/request-password-reset', { email: 'a@example.com' });
  assert.equal(status, 503);
  assert.match(body.error, /publicUrl/);
});

test('development answers only requests for a loopback host', async () => {
  const site = await startSite({ database: await newSqlite() });
  for (const host of ['localhost', 'LOCALHOST:3000', 'blog.localhost', '127.0.0.2:80', '[::1]:3000']) {
    assert.equal((await sendAsHost(site, host, 'GET', '/auth/registration')).status, 200, host);
  }
  for (const host of ['example.com', 'localhost.example.com', '127.0.0.1.example.com', 'notlocalhost', '192.0.2.1']) {
    const { status, headers } = await sendAsHost(site, host, 'GET', '/auth/registration');
    assert.deepEqual([status, headers['x-content-type-options']], [421, 'nosniff'], host);
  }
});

test('a start-up that fails leaves no timer running', async (t) => {
  const [started, stopped] = ['setInterval', 'clearInterval'].map((name) => t.mock.method(globalThis, name).mock);
  const broken = { name: 'broken', routes: () => Promise.reject(new Error('No routes')) };
  await assert.rejects(createCms({ database: ':memory:', plugins: [broken] }), /No routes/);
  const timers = new Set(started.calls.map(({ result }) => result));
  assert.ok(timers.size > 0);
  for (const call of stopped.calls) timers.delete(call.arguments[0]);
  assert.equal(timers.size, 0);
});

test('a wrong option stops start-up, and is named', async () => {
  const cases = [
    [{ rateLimits: { login: { max: 0 } } }, /rateLimits\.login\.max/],
    [{ rateLimits: { logon: false } }, /rateLimits\.logon/],
    [{ trustProxy: ['10.0.0.0/33'] }, /trustProxy/],
    [{ mail: 'https://example.com' }, /mail\.smtp/],
    [{ mail: { from: 'a@example.com\r\nBcc: b@example.com' } }, /mail\.from/],
  ];
  for (const [options, message] of cases)
    await assert.rejects(createCms({ database: ':memory:', ...options }), message);
});
