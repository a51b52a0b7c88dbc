// Serves the contacts app from Express. Each handler answers both a page load and the router in the browser.

import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { build } from '@webui/node';
import { webui } from '@webui/node/express';
import express, { type Request, type Response } from 'express';
import { listen } from '../listen.ts';
import { add, type Contact, fieldsOf, find, problemsOf, search, withAvatar } from './book.ts';

const { protocol } = await build({
  appDir: new URL('./views/', import.meta.url),
  dom: 'light',
  css: 'style',
  plugin: 'webui',
});

const searchTextOf = ({ query }: Request) => (typeof query.q === 'string' ? query.q : '');

/** The query that keeps the search as it is from one page to the next. */
function queryOf(request: Request): string {
  const text = searchTextOf(request);
  return text && `?q=${encodeURIComponent(text)}`;
}

/** Answers with a page's own state, and with what the list beside it needs. */
function show(request: Request, response: Response, title: string, own: object = {}): Promise<void> {
  const nonce = randomBytes(16).toString('base64');
  response.set(
    'Content-Security-Policy',
    `default-src 'nonce-${nonce}'; connect-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'`,
  );
  const contacts = search(searchTextOf(request)).map(withAvatar);
  const state = { nonce, title, contacts, query: queryOf(request), ...own };
  return response.webui(state, { nonce, expose: ['title'] });
}

/** Shows the form for a contact, or for a new one. If it was sent, saves it, or shows it again with its problems. */
async function edit(request: Request, response: Response, contact?: Contact): Promise<void> {
  const isSent = request.method === 'POST';
  const fields = fieldsOf(isSent ? request.body : { ...contact });
  const problems = isSent ? problemsOf(fields) : {};
  if (isSent && Object.keys(problems).length === 0) {
    const { id } = contact ? Object.assign(contact, fields) : add(fields);
    return response.redirect(303, `/contacts/${id}${queryOf(request)}`);
  }
  const title = contact ? `Edit ${contact.name}` : 'New contact';
  return show(request, response.status(isSent ? 422 : 200), title, { contact, fields, problems });
}

const app = express();
app.use(express.static(fileURLToPath(new URL('./public/', import.meta.url))), express.urlencoded(), webui(protocol));

app.get('/', (request, response) => {
  const favourites = search('').filter((contact) => contact.isFavourite);
  return show(request, response, 'Everyone', { isHome: true, favourites: favourites.map(withAvatar) });
});

app.all('/new', (request, response) => edit(request, response));

app.all('/contacts/:id/edit', (request, response, next) => {
  const contact = find(request.params.id);
  return contact ? edit(request, response, contact) : next();
});

app.all('/contacts/:id', (request, response, next) => {
  const contact = find(request.params.id);
  if (!contact) return next();
  if (request.method !== 'POST') return show(request, response, contact.name, { contact: withAvatar(contact) });
  contact.isFavourite = request.body?.favourite === 'yes';
  response.redirect(303, `/contacts/${contact.id}${queryOf(request)}`);
});

app.use((request, response) => show(request, response.status(404), 'Not found', { isMissing: true }));

console.log(`The contacts app is at ${await listen(app)}`);
