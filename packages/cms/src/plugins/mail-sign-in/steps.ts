// Answers a step of signing in by mail: with a page for a browser's form, and with JSON for a program.
import { SETUP_TOKEN } from '../../admin/account-fields.js';
import { isFromBrowser, pageForm, type Refusal, refusalOf } from '../../admin/forms.js';
import { type PageContext, redirect } from '../../admin/pages.js';
import { LOGIN_PATH } from '../../auth/guards.js';
import { hasUsers } from '../../auth/registration.js';
import { CmsError } from '../../error.js';
import type { Data } from '../../fields/types.js';
import { readFields } from '../../http/body.js';
import type { Services } from '../../services.js';
import type { FormField } from '../../ui/form-types.js';
import { destinationOf, withDestination } from '../destination.js';
import type { Admission } from './mailbox.js';

const LOST_PASSWORD =
  'Your address is now verified. The password and linked accounts from before that have been removed. ' +
  'To have a password again, ask for a reset link.';

/** One page of signing in. */
export interface Step {
  title: string;
  intro: string;
  form?: { action: string; fields: FormField[]; submitLabel: string; signsIn?: boolean };
  /** Where to start over. */
  again?: { label: string; path: string };
}

export class Steps {
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  async show(c: PageContext, { title, intro, form, again }: Step, refusal?: Refusal): Promise<Response> {
    const { config, db, pages } = this.#services;
    const destination = destinationOf(refusal?.values.redirect ?? c.req.query('redirect'));
    const needsSetup = form?.signsIn && !config.isDevelopment && !(await hasUsers(db));
    const fields: FormField[] = [
      ...(form?.fields ?? []),
      ...(needsSetup ? [SETUP_TOKEN] : []),
      { name: 'redirect', type: 'hidden', value: destination },
    ];
    const links = [...(again ? [again] : []), { label: 'Other ways to sign in', path: LOGIN_PATH }];
    const state = {
      title,
      intro,
      form: form && pageForm(c, { ...form, fields, htmx: false }, refusal),
      links: links.map(({ label, path }) => ({ label, href: withDestination(path, destination) })),
    };
    return pages.render(c, 'plugins/sign-in', state, refusal?.status);
  }

  /** Runs `work` on what was posted. If it refuses, a browser gets the step's page again, with the reason. */
  async take(
    c: PageContext,
    step: Step | ((input: Data) => Step),
    work: (input: Data) => Promise<Response>,
  ): Promise<Response> {
    const values = await readFields(c);
    try {
      return await work(values);
    } catch (error) {
      if (!(error instanceof CmsError) || !isFromBrowser(c)) throw error;
      return this.show(c, typeof step === 'function' ? step(values) : step, refusalOf(error, values));
    }
  }

  /** A browser goes on to `nextPath`. */
  sent(c: PageContext, input: Data, nextPath: string, answer: { message: string; expiresIn: number }): Response {
    return isFromBrowser(c) ? redirect(c, withDestination(nextPath, destinationOf(input.redirect))) : c.json(answer);
  }

  async signIn(c: PageContext, input: Data, { proof, hasLostPassword }: Admission): Promise<Response> {
    const answer = await this.#services.auth.signIn.start(c, proof);
    if (!isFromBrowser(c)) return c.json(answer);
    const notice = hasLostPassword ? ({ type: 'info', message: LOST_PASSWORD } as const) : undefined;
    return redirect(c, destinationOf(input.redirect) ?? '/admin', notice);
  }
}
