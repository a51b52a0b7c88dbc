// The login page, and signing out.

import { Hono } from 'hono';
import { LOGIN_PATH } from '../../auth/guards.js';
import { hasUsers } from '../../auth/registration.js';
import { localPath } from '../../http/site-address.js';
import type { CmsEnv } from '../../identity.js';
import type { Services } from '../../services.js';
import type { FormField } from '../../ui/form-types.js';
import { withQuery } from '../../ui/links.js';
import type { Notice } from '../../ui/shell.js';
import { EMAIL } from '../account-fields.js';
import { type PageContext, redirect } from '../pages.js';
import { type FormPage, fromBrowser, showForm, submitForm } from './form-page.js';

const FIELDS: FormField[] = [
  { ...EMAIL, autocomplete: 'username' },
  { name: 'password', type: 'password', required: true, autocomplete: 'current-password' },
];

const FORBIDDEN: Notice = {
  type: 'warning',
  message: 'You do not have permission to open that page. Sign in with an account that does.',
};

const returnPath = (c: PageContext) => localPath(c.req.query('redirect'));

async function loginPage({ auth, pages }: Services, c: PageContext): Promise<FormPage> {
  const user = c.get('user');
  const links = [{ label: 'Forgot your password?', path: '/auth/request-password-reset' }];
  if (await auth.registration.isEnabled()) links.push({ label: 'Create an account', path: '/auth/register' });
  if (await pages.admits(c)) links.push({ label: 'Go to the dashboard', path: '/admin' });
  const back = returnPath(c);
  const methods = (await pages.addedLinks('login', c)).map(({ label, path }) => ({
    label,
    path: back && localPath(path) ? withQuery(path, { redirect: back }) : path,
  }));
  return {
    title: 'Sign in',
    intro: user && `You are signed in as ${user.email}.`,
    note: c.req.query('error') === 'forbidden' ? FORBIDDEN : undefined,
    form: { fields: FIELDS, submitLabel: 'Sign in' },
    methods,
    links,
  };
}

export function loginPages(services: Services): Hono<CmsEnv> {
  const { auth, db, pages } = services;

  async function logIn(c: PageContext): Promise<Response> {
    return submitForm(pages, c, await loginPage(services, c), async (values) => {
      await auth.limiter.check(c, 'login');
      await auth.signIn.start(c, await auth.credentials.logIn(values));
      return redirect(c, returnPath(c) ?? '/admin');
    });
  }

  async function logOut(c: PageContext): Promise<Response> {
    await auth.signIn.end(c);
    return redirect(c, LOGIN_PATH, 'You are signed out');
  }

  return new Hono<CmsEnv>()
    .get('/login', async (c) => {
      if (!(await hasUsers(db))) return redirect(c, '/auth/register');
      return showForm(pages, c, await loginPage(services, c));
    })
    .post('/login', fromBrowser(logIn))
    .post('/logout', fromBrowser(logOut));
}
