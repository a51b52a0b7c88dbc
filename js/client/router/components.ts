// Loads the code and the templates of components when they are first needed.
import { adoptTree } from '../page.js';
import { templateOf } from '../template.js';
import { type Delivery, failureOf, install, request } from './delivery.js';
import { base, settings } from './settings.js';

const loaded = new Map<string, Promise<unknown>>();

/** Runs a component's loader, once unless it fails. */
async function runLoader(tag: string): Promise<void> {
  if (!loaded.has(tag)) loaded.set(tag, Promise.resolve(settings.loaders?.[tag]?.()));
  await loaded.get(tag)?.catch((error) => {
    loaded.delete(tag);
    throw error;
  });
}

export function loadCode(tags: string[]): Promise<unknown> {
  return Promise.all(tags.map(runLoader));
}

export async function ensureLoaded(...tags: string[]): Promise<void> {
  const lacking = tags.filter((tag) => !templateOf(tag));
  if (lacking.length > 0) {
    const url = `${base()}/_webui/templates?tags=${lacking.map(encodeURIComponent)}`;
    const [response, delivery] = await request<Delivery>(url);
    if (!response.ok || !delivery) throw failureOf(response);
    install(delivery);
    adoptTree(document);
  }
  await loadCode(tags);
}
