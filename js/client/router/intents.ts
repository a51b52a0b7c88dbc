// Tells which clicks and form submissions are navigations within the app.
import { unclobbered } from '../clobbering.js';

/** A navigation that the user asked for. */
export interface Intent {
  url: URL;
  /** The body of a POST. */
  body?: FormData | URLSearchParams;
}

const staysHere = (target: string | null | undefined) => !target || target === '_self';
const isLink = (node: EventTarget): node is Element => node instanceof Element && unclobbered(node).matches('a[href]');

/** Where a plain click on a link leads. Any other is the browser's to handle. */
export function intentOfClick(event: MouseEvent): Intent | undefined {
  const link = event.composedPath().find(isLink);
  const isModified = event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey;
  if (!link || isModified || !staysHere(link.getAttribute('target'))) return undefined;
  if (link.matches('[download], [rel~=external], [data-router=off]')) return undefined;
  const url = URL.parse(link.getAttribute('href') as string, unclobbered(document).baseURI);
  return url ? { url } : undefined;
}

/** Where a form leads. A POST cannot be repeated as a full load, so its form must ask with `data-router`. */
export function intentOfSubmit(event: SubmitEvent): Intent | undefined {
  const form = event.target as HTMLFormElement;
  const read = (name: string) => event.submitter?.getAttribute(`form${name}`) ?? unclobbered(form).getAttribute(name);
  const method = read('method')?.toLowerCase() ?? 'get';
  const wish = unclobbered(form).getAttribute('data-router');
  if (!staysHere(read('target')) || wish === 'off' || method === 'dialog') return undefined;
  const url = new URL(read('action') || location.href, unclobbered(document).baseURI);
  const data = new FormData(form, event.submitter);
  const fields = new URLSearchParams(
    [...data].map(([name, value]) => [name, value instanceof File ? value.name : value]),
  );
  const body = read('enctype') === 'multipart/form-data' ? data : fields;
  if (method === 'post') return wish === null ? undefined : { url, body };
  url.search = `${fields}`;
  return { url };
}

/** Listens for submissions. Their event does not leave a shadow root, but the click or key that causes it does. */
export function onSubmit(listener: (event: SubmitEvent) => void): void {
  const watchRoot = (event: Event) => {
    for (const node of event.composedPath()) {
      if (node instanceof ShadowRoot) node.addEventListener('submit', listener as EventListener);
    }
  };
  addEventListener('submit', listener);
  for (const type of ['click', 'keydown', 'input']) addEventListener(type, watchRoot, true);
}
