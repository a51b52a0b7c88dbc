// What the editor offers one user for one document: its fields, and its buttons.
import type { ReadRules } from '../../access/reading.js';
import { releasesFor, WriteRules } from '../../access/writing.js';
import { referencesIn, type View } from '../../content/view.js';
import type { Data, Document, Field, Status } from '../../fields/types.js';
import { allFields } from '../../fields/walk.js';
import type { Button, FormControl, FormField, ReferenceControl } from '../../ui/form-types.js';
import { titleFieldOf } from './labels.js';
import { namesOf, OFFERED, offeredFor } from './references.js';

/** `stored` is for the rules, and `shown` for the user. A new document has neither. */
export interface Subject {
  view: View;
  rules: ReadRules;
  stored?: Document;
  shown?: Document;
}

const writeRules = ({ view, rules }: Subject) => new WriteRules(view.asker, rules.collection);

export function mayEdit(subject: Subject): Promise<boolean> {
  return subject.stored ? writeRules(subject).allowsUpdate(subject.stored, {}) : writeRules(subject).allowsCreate({});
}

/** A field that cannot be read is left out, and one that cannot be written is locked. */
export async function editorFields(subject: Subject): Promise<FormField[]> {
  const { rules, stored } = subject;
  const [isEditable, visibilities] = [await mayEdit(subject), await rules.visibilities()];
  const fields: FormField[] = [];
  for (const [name, field] of Object.entries(rules.collection.fields)) {
    const isWritable = isEditable && (await writeRules(subject).allowsField(name, stored?.id, {}));
    const isShown = stored ? await rules.allowsField(name, stored) : isWritable || !visibilities.has(name);
    // A new slug for a stored document would break the links to it.
    const slugOf = field.type === 'slug' && !stored ? titleFieldOf(rules.collection) : undefined;
    if (isShown) fields.push({ ...field, name, readonly: !isWritable, slugOf: slugOf === name ? undefined : slugOf });
  }
  return fields;
}

/** Gives each reference, at any depth, its options: the first few, and the one that it is set to. */
export async function withOptions({ view, rules }: Subject, fields: FormField[], values: Data): Promise<FormField[]> {
  const names = await namesOf(view, referencesIn(rules.collection.fields, values));
  const controls = new Map<string, Partial<ReferenceControl>>();
  for (const [, { collection: target }] of allFields(rules.collection.fields)) {
    if (!target || controls.has(target)) continue;
    const offered = await offeredFor(view, target);
    const searchUrl =
      offered.length === OFFERED ? `/admin/content/choices?${new URLSearchParams({ target })}` : undefined;
    controls.set(target, { options: offered, searchUrl, nameOf: (id) => names.get(id) });
  }
  function completed<Control extends FormControl>(field: Control): Control {
    const properties =
      field.properties && Object.entries(field.properties).map(([name, inner]) => [name, completed(inner)]);
    const nested = {
      items: field.items && completed(field.items),
      properties: properties && Object.fromEntries(properties),
    };
    return { ...field, ...nested, ...controls.get((field as Partial<Field>).collection ?? '') };
  }
  return fields.map(completed);
}

const MOVES: { to: Status; from: Status[]; label: string }[] = [
  { to: 'published', from: ['draft', 'review', 'scheduled', 'archived'], label: 'Publish' },
  { to: 'review', from: ['draft'], label: 'Submit for review' },
  { to: 'draft', from: ['published'], label: 'Unpublish' },
  { to: 'draft', from: ['review', 'scheduled', 'archived'], label: 'Back to draft' },
  { to: 'archived', from: ['published'], label: 'Archive' },
  { to: 'scheduled', from: ['draft', 'review', 'scheduled'], label: 'Schedule' },
];

/** For asking the rules about a document that does not exist yet. */
function blankDocument({ view, rules }: Subject): Document {
  const now = new Date().toISOString();
  const times = { createdAt: now, updatedAt: now, publishedAt: null, publishAt: null };
  const authorId = view.asker.ctx.get('user')?.id ?? null;
  return { id: '', collection: rules.collection.name, status: 'draft', version: 0, authorId, ...times, data: {} };
}

/** The first is what Enter presses, so it is the one that changes no status. */
export async function editorButtons(subject: Subject): Promise<Button[]> {
  const doc = subject.stored ?? blankDocument(subject);
  const [writing, isEditable] = [writeRules(subject), await mayEdit(subject)];
  const button = (label: string, value: string): Button => ({ label, name: '_action', value });
  const buttons = isEditable ? [button(doc.status === 'draft' ? 'Save draft' : 'Save', 'save')] : [];
  for (const { to, label } of MOVES.filter(({ from }) => from.includes(doc.status))) {
    const releases = releasesFor(doc.status, to);
    const needsEdit = releases.length === 0 || to === 'archived';
    const isAllowed = isEditable
      ? await writing.allowsReleases(releases, doc)
      : !needsEdit && (await writing.allowsMove(releases, doc));
    if (isAllowed) buttons.push(button(label, to));
  }
  const main = buttons.find(({ value }) => value === 'published') ?? (isEditable ? buttons[0] : undefined);
  if (main) main.tone = 'primary';
  if (subject.stored && (await writing.allowsDelete(doc))) {
    buttons.push({ ...button('Delete', 'delete'), tone: 'danger', confirm: 'Delete this document for good?' });
  }
  return buttons;
}
