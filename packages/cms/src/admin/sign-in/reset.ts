// The pages that replace a forgotten password.

import { Hono } from 'hono';
import { LOGIN_PATH } from '../../auth/guards.js';
import { CmsError } from '../../error.js';
import { readBody } from '../../http/body.js';
import { siteAddress } from '../../http/site-address.js';
import type { CmsEnv } from '../../identity.js';
import type { Services } from '../../services.js';
import { EMAIL, NEW_PASSWORD } from '../account-fields.js';
import { type PageContext, redirect } from '../pages.js';
import { BACK_TO_LOGIN, explain, type FormPage, fromBrowser, showForm, submitForm } from './form-page.js';

const RESET_PATH = '/auth/reset-password';

const REQUEST: FormPage = {
  title: 'Reset your password',
  intro: 'Give the address of your account, and you will be sent a link to choose a new password.',
  form: { fields: [EMAIL], submitLabel: 'Send the link' },
  links: [BACK_TO_LOGIN],
};

const NO_MAIL = {
  title: 'This site cannot send mail',
  text: 'So it cannot send you a link. Ask an admin to set a new password for you.',
  next: BACK_TO_LOGIN,
};

const DEAD_LINK = {
  title: 'This link no longer works',
  text: 'A link works once, for an hour, and only the newest one does. Ask for a new one.',
  next: { label: 'Ask for a new link', path: '/auth/request-password-reset' },
};

function choosingPage(token: string): FormPage {
  const fields = [{ name: 'token', type: 'hidden', value: token } as const, { ...NEW_PASSWORD, label: 'New password' }];
  return {
    title: 'Choose a new password',
    form: { fields, action: RESET_PATH, submitLabel: 'Change password' },
    links: [BACK_TO_LOGIN],
  };
}

async function isRefused(check: () => unknown): Promise<boolean> {
  try {
    await check();
    return false;
  } catch (error) {
    if (error instanceof CmsError) return true;
    throw error;
  }
}

export function resetPages({ auth, config, pages }: Services): Hono<CmsEnv> {
  const { limiter, mailer, reset } = auth;

  function request(c: PageContext): Promise<Response> {
    return submitForm(pages, c, REQUEST, async (values) => {
      await limiter.check(c, 'reset');
      reset.request(values, siteAddress(c, config));
      return redirect(c, LOGIN_PATH, 'If an account has this address, a link has been sent to it. Check your mail.');
    });
  }

  async function complete(c: PageContext): Promise<Response> {
    const token = String((await readBody(c)).token ?? '');
    return submitForm(pages, c, choosingPage(token), async (values) => {
      await limiter.check(c, 'newPassword');
      // Without a token, the page says what to do about a dead link.
      if (await isRefused(() => reset.check(token))) return redirect(c, RESET_PATH);
      await reset.complete(values);
      return redirect(c, LOGIN_PATH, 'Your password has been changed. Sign in with the new one.');
    });
  }

  return new Hono<CmsEnv>()
    .get('/request-password-reset', async (c) => {
      const cannotSend =
        (await isRefused(() => mailer.checkAvailable())) || (await isRefused(() => siteAddress(c, config)));
      return cannotSend ? explain(pages, c, NO_MAIL, 503) : showForm(pages, c, REQUEST);
    })
    .post('/request-password-reset', fromBrowser(request))
    .get('/reset-password', async (c) => {
      const token = c.req.query('token') ?? '';
      if (await isRefused(() => reset.check(token))) return explain(pages, c, DEAD_LINK, 400);
      return showForm(pages, c, choosingPage(token));
    })
    .post('/reset-password', fromBrowser(complete));
}
