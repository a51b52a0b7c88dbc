// The page on which people make their own accounts.
import { Hono } from 'hono';
import { LOGIN_PATH } from '../../auth/guards.js';
import { hasUsers } from '../../auth/registration.js';
import type { CmsEnv } from '../../identity.js';
import type { Services } from '../../services.js';
import {
  customField,
  customValues,
  EMAIL,
  NAME_FIELDS,
  NEW_PASSWORD,
  rethrowAtCustomFields,
  SETUP_TOKEN,
} from '../account-fields.js';
import { type PageContext, redirect } from '../pages.js';
import { BACK_TO_LOGIN, explain, type FormPage, fromBrowser, showForm, submitForm } from './form-page.js';

const SWITCHED_OFF = {
  title: 'Registration is switched off',
  text: 'This site does not let people make their own accounts. Ask an admin to make one for you.',
  next: BACK_TO_LOGIN,
};

export function registrationPages({ auth, config, db, pages }: Services): Hono<CmsEnv> {
  const { limiter, profiles, registration, signIn } = auth;
  const asked = profiles.fieldsFor(undefined).filter(({ name }) => profiles.registrationFields.includes(name));

  function pageFor(isFirst: boolean): FormPage {
    const fields = [EMAIL, NEW_PASSWORD, ...NAME_FIELDS, ...asked.map(customField)];
    if (isFirst && !config.isDevelopment) fields.unshift(SETUP_TOKEN);
    return {
      title: isFirst ? 'Set up your site' : 'Create an account',
      intro: isFirst ? 'This is the first account, so it will be the site’s admin.' : undefined,
      form: { fields, submitLabel: 'Create account' },
      links: isFirst ? [] : [{ label: 'Already have an account? Sign in', path: LOGIN_PATH }],
    };
  }

  async function register(c: PageContext): Promise<Response> {
    return submitForm(pages, c, pageFor(!(await hasUsers(db))), async (values) => {
      await limiter.check(c, 'registration');
      const account = await registration
        .withPassword({ ...values, customData: customValues(asked, values) })
        .catch(rethrowAtCustomFields(asked));
      await signIn.start(c, account);
      return redirect(c, '/admin');
    });
  }

  return new Hono<CmsEnv>()
    .get('/register', async (c) => {
      const isFirst = !(await hasUsers(db));
      if (!isFirst && !(await registration.isEnabled())) return explain(pages, c, SWITCHED_OFF, 403);
      return showForm(pages, c, pageFor(isFirst));
    })
    .post('/register', fromBrowser(register));
}
