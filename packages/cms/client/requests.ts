// Requests from the page, by HTMX or by script. One that fails leaves the page, and its input, as it is.
import htmx from 'htmx.org';
import { showFailure } from './dialogs.js';

interface HtmxContext {
  sourceElement: HTMLElement;
  request: { method: string; headers: Record<string, string> };
  response: { raw: Response };
  text: string;
}

const UNREACHABLE = 'The server could not be reached. Your input is still here, so try again.';
const SIGNED_OUT = 'You have been signed out. Sign in again in another tab, and then try again here.';

/** The cookie is read each time, since signing in again in another tab changes it. */
const csrfHeader = () => ({ 'X-CSRF-Token': /(?:^|; )csrf_token=([^;]*)/.exec(document.cookie)?.[1] ?? '' });

/** A site's own routes may answer in any shape. */
function messageIn(text: string): unknown {
  try {
    const { error, errors } = JSON.parse(text);
    return errors ? Object.values(errors).join('. ') : error;
  } catch {
    return undefined;
  }
}

function reasonOf({ status }: Response, text: string): string {
  if (status === 401) return SIGNED_OUT;
  const message = messageIn(text);
  if (typeof message === 'string' && message !== '') return message;
  return `The server answered with the status ${status}. Your input is still here, so try again.`;
}

/** Gives the answer's text, or shows why there is none. */
export async function request(url: string, body?: FormData): Promise<string | undefined> {
  try {
    const response = await fetch(url, { method: body ? 'POST' : 'GET', headers: csrfHeader(), body });
    const text = await response.text();
    if (response.ok) return text;
    showFailure(reasonOf(response, text));
  } catch {
    showFailure(UNREACHABLE);
  }
  return undefined;
}

function on(name: string, listener: (context: HtmxContext, event: Event) => void): void {
  document.addEventListener(`htmx:${name}`, (event) => listener((event as CustomEvent).detail.ctx, event));
}

export function watchHtmx(): void {
  // Settling would undo the classes that components set on new content.
  htmx.config.defaultSettleDelay = 0;
  on('config:request', ({ request }) => {
    const header = csrfHeader();
    if (header['X-CSRF-Token']) Object.assign(request.headers, header);
  });
  on('error', () => showFailure(UNREACHABLE));
  on('after:request', ({ sourceElement, request, response: { raw }, text }, event) => {
    document.querySelector('[data-failure]')?.remove();
    const isRedirect = raw.headers.has('hx-redirect');
    const isRefusedForm =
      raw.status < 500 && raw.headers.get('content-type')?.includes('text/html') && text.includes('<form');
    if (raw.ok && isRedirect) {
      // The form has been saved, and must not be sent again while the next page loads.
      sourceElement.removeAttribute('data-unsaved');
      sourceElement.inert = true;
    } else if (!raw.ok && !isRefusedForm && !(isRedirect && request.method === 'GET')) {
      event.preventDefault();
      showFailure(reasonOf(raw, text));
    }
  });
}
