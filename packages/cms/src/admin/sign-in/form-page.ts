// A page of one form, for people who may not be signed in.
import type { Handler } from 'hono';
import { LOGIN_PATH } from '../../auth/guards.js';
import type { Data } from '../../fields/types.js';
import type { CmsEnv } from '../../identity.js';
import type { FormOptions } from '../../ui/form-types.js';
import type { MenuItem, Notice } from '../../ui/shell.js';
import { filledIn, isFromBrowser, keepingPasswords, pageForm, type Refusal, submit } from '../forms.js';
import type { PageContext, Pages } from '../pages.js';

export const BACK_TO_LOGIN = { label: 'Back to sign in', path: LOGIN_PATH };

export interface FormPage {
  title: string;
  intro?: string | undefined;
  note?: Notice | undefined;
  form: FormOptions;
  /** Other ways of signing in. */
  methods?: MenuItem[];
  links: MenuItem[];
}

/** A page that says why there is no form, and where to go. */
export interface Explanation {
  title: string;
  text: string;
  next: MenuItem;
}

/** Any other request goes on to the JSON route at the same path. */
export function fromBrowser(answer: (c: PageContext) => Promise<Response>): Handler<CmsEnv> {
  return (c, next) => (isFromBrowser(c) ? answer(c) : next());
}

export async function showForm(pages: Pages, c: PageContext, page: FormPage, refusal?: Refusal): Promise<Response> {
  const state = { ...page, form: pageForm(c, page.form, refusal) };
  return keepingPasswords(await pages.render(c, 'sign-in/form', state, refusal?.status), refusal);
}

export function submitForm(pages: Pages, c: PageContext, page: FormPage, save: (values: Data) => Promise<Response>) {
  return submit(
    c,
    page.form,
    (values) => save(filledIn(values)),
    (refusal) => showForm(pages, c, page, refusal),
  );
}

export function explain(pages: Pages, c: PageContext, explanation: Explanation, status: number): Promise<Response> {
  return pages.render(c, 'sign-in/explanation', { ...explanation }, status);
}
