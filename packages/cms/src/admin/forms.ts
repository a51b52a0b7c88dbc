// What pages with a form or a list have in common.
import { csrfToken } from '../auth/csrf.js';
import { CmsError } from '../error.js';
import type { Data } from '../fields/types.js';
import { isForm, readForm } from '../http/body.js';
import { wantsHtml } from '../http/errors.js';
import { LIMITS } from '../limits.js';
import { formProps } from '../ui/form.js';
import type { FormOptions } from '../ui/form-types.js';
import { parseForm } from '../ui/form-values.js';
import { paginationProps } from '../ui/pagination.js';
import type { PageContext } from './pages.js';

/** Why a form is shown again. */
export interface Refusal {
  values: Data;
  errors?: Record<string, string> | undefined;
  error?: string | undefined;
  status: number;
}

/** Where there are messages for its fields, the form words its own heading. */
export function refusalOf({ errors, message, status }: CmsError, values: Data): Refusal {
  return { values, errors, error: errors ? undefined : message, status };
}

/** Whether a person posted a form, and so waits for a page rather than JSON. */
export const isFromBrowser = (c: PageContext) => isForm(c) && wantsHtml(c);

export function ownUrl(c: PageContext): string {
  const { pathname, search } = new URL(c.req.url);
  return pathname + search;
}

/** A form that posts to its own page with HTMX, so that a failed request leaves the input where it is. */
export function pageForm(c: PageContext, options: FormOptions, refusal?: Refusal): object {
  return formProps({ action: ownUrl(c), htmx: true, csrfToken: csrfToken(c), ...options, ...refusal });
}

/** Reads a posted form, and runs `save`. If that throws a `CmsError`, `showAgain` answers. */
export async function submit(
  c: PageContext,
  options: Pick<FormOptions, 'fields' | 'prefix'>,
  save: (values: Data, form: FormData) => Promise<Response>,
  showAgain: (refusal: Refusal, form: FormData) => Promise<Response>,
): Promise<Response> {
  const form = await readForm(c);
  const { values, errors } = parseForm(form, options);
  if (Object.keys(errors).length > 0) return showAgain({ values, errors, status: 400 }, form);
  try {
    return await save(values, form);
  } catch (error) {
    if (!(error instanceof CmsError)) throw error;
    return showAgain(refusalOf(error, values), form);
  }
}

/** An empty input is read as `null`, where the services want no value. */
export const filledIn = (values: Data): Data =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null));

/** A password is never sent back. So HTMX mends a refused form in place, which leaves what was typed in its inputs. */
export function keepingPasswords(response: Response, refusal: Refusal | undefined): Response {
  if (refusal) response.headers.set('HX-Reswap', 'outerMorph');
  return response;
}

/** The part of a list that `page` and `limit` ask for. One that makes no sense counts as absent. */
export function pagingOf(c: PageContext) {
  const whole = (name: string, most: number) => {
    const number = Number(c.req.query(name));
    return Number.isInteger(number) && number >= 1 && number <= most ? number : undefined;
  };
  const page = whole('page', 1e7) ?? 1;
  const limit = whole('limit', LIMITS.pageSize) ?? LIMITS.defaultPageSize;
  const pagination = (total: number) => paginationProps({ url: ownUrl(c), page, pageSize: limit, total });
  return { limit, offset: (page - 1) * limit, pagination };
}
