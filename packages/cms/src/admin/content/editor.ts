// The page that writes and edits one document.
import type { ContentOperations } from '../../content/api.js';
import { CmsError, denied, notFound } from '../../error.js';
import type { Data, Document, Status } from '../../fields/types.js';
import { readForm } from '../../http/body.js';
import type { Services } from '../../services.js';
import { formProps } from '../../ui/form.js';
import { timeText } from '../../ui/table.js';
import { pageForm, type Refusal, submit } from '../forms.js';
import { listPath, type PageContext, redirect } from '../pages.js';
import { changedValues } from './changes.js';
import { editorButtons, editorFields, mayEdit, type Subject, withOptions } from './editing.js';
import { editPath, STATUS_LOOKS, titleOf } from './labels.js';
import { rulesFor } from './list.js';
import { namesOf } from './references.js';

const PREFIX = 'data.';

const CONFLICT =
  'Someone else saved this document after you opened it. Your input is kept here; save again to replace theirs.';

async function subjectOf({ content }: Services, c: PageContext): Promise<Subject> {
  const view = await content.view(c);
  const id = c.req.param('id');
  if (id === undefined) {
    const subject = { view, rules: await rulesFor(view, c.req.query('collection')) };
    if (!(await mayEdit(subject))) throw denied(c.get('user'));
    return subject;
  }
  const [stored] = await view.store.load([id]);
  const shown = await view.showIfReadable(stored);
  if (!stored || !shown) throw notFound('Document');
  return { view, rules: await rulesFor(view, stored.collection), stored, shown };
}

async function factsOf({ view, shown }: Subject) {
  if (!shown) return [];
  const names = await namesOf(view, [{ target: 'users', id: shown.authorId ?? '', path: [] }]);
  const times = { 'Goes public': shown.publishAt, Published: shown.publishedAt, Updated: shown.updatedAt };
  const facts = Object.entries(times).map(([label, time]) => ({ label, time, text: time && timeText(time) }));
  return [...facts, { label: 'Author', text: names.get(shown.authorId ?? '') }].filter(({ text }) => text);
}

async function show(
  services: Services,
  c: PageContext,
  subject: Subject,
  refusal?: Refusal,
  sent?: FormData,
): Promise<Response> {
  const { shown, rules } = subject;
  const { collection } = rules;
  const values = (shown || refusal) && { ...shown?.data, ...refusal?.values };
  const fields = await withOptions(subject, await editorFields(subject), values ?? {});
  const isConflict = refusal?.status === 409 && shown !== undefined && String(shown.version) !== sent?.get('_version');
  const { publishAt: timeFault, ...fieldErrors } = refusal?.errors ?? {};
  const isTimeFault = timeFault !== undefined && sent?.get('_action') === 'scheduled';
  const error = isConflict ? CONFLICT : isTimeFault ? 'Choose a time in the future to publish at' : refusal?.error;
  const again = refusal && {
    ...refusal,
    values: values ?? {},
    error,
    errors: isTimeFault ? fieldErrors : refusal.errors,
  };
  const schedule = formProps({
    id: 'schedule',
    fields: [
      { name: '_publishAt', type: 'datetime', label: 'Publish at', value: sent?.get('_publishAt') ?? shown?.publishAt },
    ],
    errors: isTimeFault ? { _publishAt: timeFault } : {},
  });
  const buttons = await editorButtons(subject);
  const state = {
    title: shown ? titleOf(collection, shown) : `New in ${collection.displayName}`,
    currentPath: listPath(collection.name),
    collection,
    form: pageForm(c, { id: 'editor', fields, values, prefix: PREFIX }, again),
    hasFields: fields.length > 0,
    // Only a conflict that has been shown may be overwritten.
    version: sent && !isConflict ? sent.get('_version') : shown?.version,
    isConflict,
    isLocked: !(await mayEdit(subject)),
    status: shown ? STATUS_LOOKS[shown.status] : { label: 'Not saved', tone: 'neutral' },
    facts: await factsOf(subject),
    buttons: buttons.filter(({ value }) => value !== 'scheduled' && value !== 'delete'),
    scheduling: {
      button: buttons.find(({ value }) => value === 'scheduled'),
      form: schedule,
      isOpen: isTimeFault || shown?.publishAt,
    },
    deleting: buttons.find(({ value }) => value === 'delete'),
  };
  return services.pages.render(c, 'content/editor', state, refusal?.status);
}

async function write(operations: ContentOperations, subject: Subject, values: Data, sent: FormData): Promise<Document> {
  const action = sent.get('_action') ?? 'save';
  const status = action === 'save' ? undefined : (action as Status);
  const publishAt = status === 'scheduled' ? String(sent.get('_publishAt') ?? '') : undefined;
  const { stored, shown, rules } = subject;
  if (!stored) return operations.create(rules.collection.name, values, { status, publishAt });
  const version = Number(sent.get('_version'));
  if (!(await mayEdit(subject)) && Object.keys(values).length === 0) {
    if (status === 'published') return operations.publish(stored.id, { version });
    if (status === 'draft') return operations.unpublish(stored.id, { version });
    if (publishAt !== undefined) return operations.schedule(stored.id, publishAt, { version });
  }
  const changes = changedValues(rules.collection.fields, shown?.data ?? {}, values);
  return operations.update(stored.id, changes, { status, publishAt, version });
}

export async function showEditor(services: Services, c: PageContext): Promise<Response> {
  return show(services, c, await subjectOf(services, c));
}

export async function saveEditor(services: Services, c: PageContext): Promise<Response> {
  const subject = await subjectOf(services, c);
  const operations = services.content.as(c);
  const list = listPath(subject.rules.collection.name);
  const form = await readForm(c);
  if (subject.stored && form.get('_action') === 'delete') {
    await operations.delete(subject.stored.id, { version: Number(form.get('_version')) });
    return redirect(c, list, 'The document was deleted');
  }
  // Showing the form again would lock it, and drop what was typed.
  const hasInput = [...form.keys()].some((name) => name.startsWith(PREFIX));
  if (hasInput && !(await mayEdit(subject)))
    throw new CmsError(403, 'You can no longer edit this document. Copy what you need.');

  async function save(values: Data, sent: FormData): Promise<Response> {
    const { id, status, createdAt } = await write(operations, subject, values, sent);
    const isMoved = status !== (subject.stored?.status ?? 'draft');
    const notice = isMoved ? `Saved. The status is now: ${STATUS_LOOKS[status].label}` : 'Saved';
    // A writer who may not read the document is told nothing else of it.
    return redirect(c, createdAt ? editPath(id) : list, notice);
  }
  const showAgain = async (refusal: Refusal, sent: FormData) =>
    show(services, c, await subjectOf(services, c), refusal, sent);
  return submit(c, { fields: await editorFields(subject), prefix: PREFIX }, save, showAgain);
}
