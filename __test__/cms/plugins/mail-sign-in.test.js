import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { magicLinks, oneTimeCodes } from '@webui/cms';
import { bearer, cookiesOf, logIn, PRODUCTION, setupTokenOf, statusesOf, statusOf } from '../support/accounts.js';
import { describeOnBoth, newSqlite, query } from '../support/databases.js';
import { addUser, askCode, askLink } from '../support/mail-sign-in.js';
import { register, startSite } from '../support/site.js';
import { startSmtp } from '../support/smtp.js';

const wrong = (code) => code.replace(/.$/, (digit) => (Number(digit) + 1) % 10);
const verify = (site, email, code, more) => site.nobody.post('/auth/otp/verify', { email, code, ...more });
const confirm = (site, link) => site.nobody.post('/auth/magic-link/verify', { token: link.searchParams.get('token') });

describeOnBoth('Signing in by mail', (newDatabase) => {
  let smtp;
  let database;
  let site;
  let other;
  let admin;

  before(async () => {
    smtp = await startSmtp();
    database = await newDatabase();
    const options = { database, mail: smtp.url, plugins: [oneTimeCodes(), magicLinks()] };
    site = await startSite(options);
    other = await startSite(options);
    admin = await register(site, 'admin');
  });

  async function configure(t, name, settings) {
    const path = `/api/plugins/${name}/settings`;
    assert.equal((await admin.put(path, settings)).status, 200);
    t.after(() => admin.put(path, Object.fromEntries(Object.keys(settings).map((key) => [key, null]))));
  }

  test('a code of six digits signs in once, on any instance, and is stored hashed', async () => {
    const { email } = await addUser(admin, 'once');
    const code = await askCode(site, smtp, email);
    assert.match(code, /^\d{6}$/);
    const [{ hash }] = await query(database, 'select hash from cms_mail_codes where email = $1', [email]);
    assert.ok(!hash.includes(code));

    const answer = await verify(other, ' ONCE@example.com ', `${code.slice(0, 3)} ${code.slice(3)}`);
    assert.equal(answer.body.user.emailVerified, true);
    assert.equal(cookiesOf(answer).auth_token.value, answer.body.token);
    assert.equal(await statusOf(site, answer.body.token), 200);
    assert.equal((await verify(site, email, code)).status, 401);
  });

  test('of racing uses of one code or link, one signs in', async () => {
    const { email } = await addUser(admin, 'race');
    const code = await askCode(site, smtp, email);
    assert.deepEqual(statusesOf(await Promise.all([site, other].map((each) => verify(each, email, code)))), [200, 401]);
    const link = await askLink(site, smtp, email);
    assert.deepEqual(statusesOf(await Promise.all([site, other].map((each) => confirm(each, link)))), [200, 400]);
  });

  test('the third try can still be right', async () => {
    const { email } = await addUser(admin, 'third');
    const code = await askCode(site, smtp, email);
    await Promise.all([site, other].map((each) => verify(each, email, wrong(code))));
    assert.equal((await verify(site, email, code)).status, 200);
  });

  test('racing wrong tries are all counted, and use the code up', async () => {
    const { email } = await addUser(admin, 'guessed');
    const code = await askCode(site, smtp, email);
    await Promise.all([site, other, site, other, site, other].map((each) => verify(each, email, wrong(code))));
    const rows = await query(database, 'select tries_left from cms_mail_codes where email = $1', [email]);
    assert.deepEqual(rows, [{ tries_left: 0 }]);
    assert.equal((await verify(site, email, code)).status, 401);
  });

  test('codes and links expire, and a newer one voids the one before', async (t) => {
    await configure(t, 'one-time-codes', { codeLength: 8 });
    const { email } = await addUser(admin, 'late');
    const [oldCode, oldLink] = [await askCode(site, smtp, email), await askLink(site, smtp, email)];
    const [code, link] = [await askCode(other, smtp, email), await askLink(site, smtp, email)];
    assert.match(code, /^\d{8}$/);
    assert.deepEqual(statusesOf([await verify(site, email, oldCode), await confirm(site, oldLink)]), [400, 401]);
    for (const table of ['cms_mail_codes', 'cms_mail_tokens'])
      await query(database, `update ${table} set expires_at = 1`);
    assert.deepEqual(statusesOf([await verify(site, email, code), await confirm(site, link)]), [400, 401]);
  });

  test("a mail scanner's GET spends no link, and signs nobody in", async () => {
    const { email } = await addUser(admin, 'scanned');
    const link = await askLink(site, smtp, email);
    for (const method of ['GET', 'HEAD', 'GET']) {
      const answer = await site.nobody.send(method, link.pathname + link.search);
      assert.equal(answer.status, 200);
      assert.equal(cookiesOf(answer).auth_token, undefined);
    }
    assert.equal((await confirm(site, link)).body.user.email, email);
    assert.equal((await site.nobody.get(link.pathname + link.search)).status, 400);
  });

  test('a link carries a local redirect only, and resets no password', async () => {
    const { email } = await addUser(admin, 'led');
    assert.equal((await askLink(site, smtp, email, '/shop?a=1')).searchParams.get('redirect'), '/shop?a=1');
    const link = await askLink(site, smtp, email, '//example.org');
    assert.equal(link.searchParams.get('redirect'), null);
    const reset = { token: link.searchParams.get('token'), password: 'another password' };
    assert.equal((await site.nobody.post('/auth/reset-password', reset)).status, 400);
  });

  test('a known, an unknown and a disabled address get the same answers, and only the first gets mail', async () => {
    await addUser(admin, 'known');
    await addUser(admin, 'disabled', { isActive: false });
    const transcripts = [];
    for (const email of ['unknown@example.com', 'disabled@example.com', 'known@example.com']) {
      const answers = [];
      for (const path of [...Array(6).fill('/auth/otp/request'), '/auth/magic-link/request']) {
        answers.push(await site.nobody.post(path, { email }));
      }
      answers.push(await verify(site, email, '0'));
      transcripts.push(answers.map(({ status, body }) => [status, status === 429 || body]));
    }
    assert.deepEqual(
      transcripts[0].map(([status]) => status),
      [200, 200, 200, 200, 200, 429, 200, 401],
    );
    assert.deepEqual(transcripts.slice(1), [transcripts[0], transcripts[0]]);
    for (let count = 0; count < 6; count++) assert.deepEqual((await smtp.next()).to, ['known@example.com']);
    assert.deepEqual(smtp.unread, []);
  });

  test('disabling a user, or switching the plugin off, voids what was sent', async () => {
    const { id, email } = await addUser(admin, 'voided');
    const code = await askCode(site, smtp, email);
    for (const isActive of [false, true]) await admin.put(`/api/users/${id}`, { isActive });
    assert.equal((await verify(site, email, code)).status, 401);

    const link = await askLink(site, smtp, email);
    for (const action of ['deactivate', 'activate']) await admin.post(`/api/plugins/magic-links/${action}`);
    assert.equal((await confirm(site, link)).status, 400);
  });

  test('the first proof of an address drops the password and sessions from before it', async () => {
    const early = await register(site, 'squatted');
    const { email } = early.user;
    const first = await verify(site, email, await askCode(site, smtp, email));
    assert.equal(await statusOf(site, early.token), 401);
    assert.equal((await logIn(site, 'squatted')).status, 401);
    assert.equal((await confirm(site, await askLink(site, smtp, email))).status, 200);
    assert.equal(await statusOf(site, first.body.token), 200);
  });

  test('with allowRegistration a new address becomes a viewer, while registration is on', async (t) => {
    await configure(t, 'one-time-codes', { allowRegistration: true });
    const code = await askCode(site, smtp, 'new@example.com');
    const { user } = (await verify(site, 'new@example.com', code, { role: 'admin' })).body;
    assert.deepEqual([user.role, user.emailVerified], ['viewer', true]);

    const lateCode = await askCode(site, smtp, 'too-late@example.com');
    await admin.put('/auth/registration', { enabled: false });
    t.after(() => admin.put('/auth/registration', { enabled: true }));
    assert.equal((await verify(site, 'too-late@example.com', lateCode)).status, 401);
  });

  test('settings outside their range, and input that is no address or code, are refused', async () => {
    for (const settings of [{ codeLength: 3 }, { codeLength: 6.5 }, { expiryMinutes: 61 }, { maxAttempts: '3' }]) {
      const { body } = await admin.put('/api/plugins/one-time-codes/settings', settings);
      assert.deepEqual(Object.keys(body.errors), Object.keys(settings));
    }
    const twoAddresses = await site.nobody.post('/auth/otp/request', { email: 'a@example.com, b@example.com' });
    assert.deepEqual(twoAddresses.body.errors, { email: 'Must be an email address' });
    assert.deepEqual((await verify(site, 'a@example.com', undefined)).body.errors, { code: 'Required' });
    assert.deepEqual([...site.errors, ...other.errors], []);
  });
});

test('an account that a code makes lacks its required profile fields, until the profile page demands them', async () => {
  const smtp = await startSmtp();
  const userProfile = { fields: [{ name: 'team', type: 'text', required: true }], registrationFields: ['team'] };
  const plugins = [oneTimeCodes({ allowRegistration: true })];
  const site = await startSite({ database: ':memory:', mail: smtp.url, plugins, userProfile });
  const { user, token } = (await verify(site, 'a@example.com', await askCode(site, smtp, 'a@example.com'))).body;
  assert.deepEqual((await bearer(site, token).get(`/api/user-profiles/${user.id}`)).body.customData, {});

  const body = new URLSearchParams({ _section: 'profile', 'customData.team': '' });
  const headers = { authorization: `Bearer ${token}` };
  const saving = await fetch(`${site.url}/admin/profile`, { method: 'POST', headers, body });
  assert.match(await saving.text(), /team: Required/);
});

describe('Signing in by mail, in production', () => {
  test('the first user needs the set-up token, and links use the configured address', async () => {
    const smtp = await startSmtp();
    const plugins = [oneTimeCodes({ allowRegistration: true }), magicLinks()];
    const site = await startSite({ ...PRODUCTION, database: await newSqlite(), mail: smtp.url, plugins });
    const email = 'first@example.com';
    const code = await askCode(site, smtp, email);
    assert.equal((await verify(site, email, code)).status, 403);
    const { body } = await verify(site, email, code, { setupToken: setupTokenOf(site) });
    assert.equal(body.user.role, 'admin');
    assert.equal((await askLink(site, smtp, email)).origin, PRODUCTION.publicUrl);

    const locked = await bearer(site, body.token).put('/api/plugins/one-time-codes/settings', {
      allowRegistration: false,
    });
    assert.deepEqual(locked.body.errors, { allowRegistration: "Is set in the site's configuration" });
  });

  test('without an SMTP server a request gets 503, and each client is limited', async () => {
    const rateLimits = { signInMail: { max: 1 }, signInProof: { max: 1 } };
    const site = await startSite({ ...PRODUCTION, database: await newSqlite(), plugins: [oneTimeCodes()], rateLimits });
    const ask = () => site.nobody.post('/auth/otp/request', { email: 'a@example.com' });
    assert.deepEqual([(await ask()).status, (await ask()).status], [503, 429]);
    const guess = () => verify(site, 'a@example.com', '123456');
    assert.deepEqual([(await guess()).status, (await guess()).status], [401, 429]);
  });
});
