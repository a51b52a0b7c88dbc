// The content as one asker may see it. Every document that leaves the CMS passes through `show`.
import { ReadRules } from '../access/reading.js';
import type { Asker } from '../access/rules.js';
import type { Collection } from '../collections/types.js';
import { invalid } from '../error.js';
import type { Data, Document, Fields } from '../fields/types.js';
import { mapValues } from '../fields/walk.js';
import { LIMITS } from '../limits.js';
import type { Store } from './store.js';

export interface Reference {
  /** A collection's name, or `users`. */
  target: string;
  id: string;
  path: string[];
}

export function referencesIn(fields: Fields, data: Data): Reference[] {
  const references: Reference[] = [];
  mapValues(fields, data, (id, { collection: target }, path) => {
    if (target && typeof id === 'string') references.push({ target, id, path });
  });
  return references;
}

const idsOf = (references: Reference[]) => [...new Set(references.map(({ id }) => id))];

/** A large document that is referred to many times would make an answer of gigabytes. */
function checkExpandedSize(uses: Reference[], docs: Map<string, Document>): void {
  const sizes = new Map([...docs].map(([id, doc]) => [id, Buffer.byteLength(JSON.stringify(doc))]));
  if (uses.reduce((sum, { id }) => sum + (sizes.get(id) ?? 0), 0) <= LIMITS.expandedBytes) return;
  throw invalid({ expand: `Would add over ${LIMITS.expandedBytes >> 20} MiB. Ask for fewer documents` });
}

/** It lasts for one operation. */
export class View {
  readonly store: Store;
  readonly asker: Asker;
  readonly #rules = new Map<string, Promise<ReadRules | undefined>>();

  constructor(store: Store, asker: Asker) {
    this.store = store;
    this.asker = asker;
  }

  /** `undefined` for a collection that is absent or inactive. */
  rulesOf(name: string): Promise<ReadRules | undefined> {
    const make = (collection: Collection | undefined) => collection && new ReadRules(this.asker, collection);
    const rules = this.#rules.get(name) ?? this.store.registry.active(name).then(make);
    this.#rules.set(name, rules);
    return rules;
  }

  async mayRead(doc: Document): Promise<boolean> {
    return (await (await this.rulesOf(doc.collection))?.allows(doc)) ?? false;
  }

  /** Looks up what references point to, all at once. What is hidden is left out, but `docs` still have all their fields. */
  async targets(references: Reference[]) {
    const people = await this.store.people(idsOf(references.filter(({ target }) => target === 'users')));
    const docs = new Map<string, Document>();
    for (const doc of await this.store.load(idsOf(references.filter(({ target }) => target !== 'users')))) {
      if (await this.mayRead(doc)) docs.set(doc.id, doc);
    }
    const has = ({ target, id }: Omit<Reference, 'path'>) =>
      target === 'users' ? people.has(id) : docs.get(id)?.collection === target;
    return { people, docs, has };
  }

  /** The references that lead to something which the asker can read. */
  async readable(references: Reference[]): Promise<Reference[]> {
    return references.filter((await this.targets(references)).has);
  }

  /**
   * Takes documents that the asker may read. Leaves out their closed fields, and their references to what is hidden
   * or gone. In the fields that `expand` names, a reference becomes its document.
   */
  async show(docs: Document[], expand: readonly string[] = []): Promise<Document[]> {
    const parts: { doc: Document; fields: Fields }[] = [];
    for (const doc of docs) {
      const rules = await this.rulesOf(doc.collection);
      if (rules) parts.push({ doc: await rules.readablePart(doc), fields: rules.collection.fields });
    }
    const references = parts.flatMap(({ doc, fields }) => referencesIn(fields, doc.data));
    const targets = await this.targets(references);

    const isExpanded = ([root = '']: string[]) => expand.includes(root);
    const uses = references.filter(({ path }) => isExpanded(path));
    const wanted = idsOf(uses).flatMap((id) => targets.docs.get(id) ?? []);
    const expanded = new Map((wanted.length > 0 ? await this.show(wanted) : []).map((doc) => [doc.id, doc]));
    checkExpandedSize(uses, expanded);

    return parts.map(({ doc, fields }) => {
      const data = mapValues(fields, doc.data, (id, { collection: target }, path) => {
        if (!target) return id;
        if (typeof id !== 'string' || !targets.has({ target, id })) return undefined;
        return isExpanded(path) ? (expanded.get(id) ?? targets.people.get(id)) : id;
      });
      return { ...doc, data };
    });
  }

  /** One document as it is shown, or `undefined` if it is hidden. */
  async showIfReadable(doc: Document | undefined, expand?: readonly string[]): Promise<Document | undefined> {
    return doc && (await this.mayRead(doc)) ? (await this.show([doc], expand))[0] : undefined;
  }
}
