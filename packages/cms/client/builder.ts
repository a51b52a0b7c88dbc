// The collection builder: edits its rows without asking the server, and shows the options of each row's type.
import { nameFrom } from '../src/fields/names.js';
import { announceInput, closest, component, find } from './dom.js';

const idOf = (path: string) => `builder-${path.replaceAll('.', '--')}`;

const inputAt = <Found extends Element = HTMLInputElement>(path: string, name: string) =>
  find<Found>(document, `#${idOf(path)}--${name}`);

const rowAt = (path: string) => find(document, `[data-path="${path}"]`);
const listAt = (path: string) => find(document, `[data-list="${path}"]`);
const buttonOf = (type: string) => find(document, `#builder-add-${type}`);
const pathsIn = (list: Element) => [...list.children].map((row) => row.getAttribute('data-path') ?? '');

function appendBlank(parent: Element, level: 'field' | 'item' | 'property', path: string): void {
  const { innerHTML } = find(document, `template[data-blank="${level}"]`);
  parent.insertAdjacentHTML(
    'beforeend',
    innerHTML.replaceAll(idOf('__path__'), idOf(path)).replaceAll('__path__', path),
  );
}

function showOptions(path: string): void {
  const row = rowAt(path);
  const type = inputAt(path, 'type').value;
  const holder = row.querySelector(':scope > [data-item]');
  if (type === 'array' && holder?.childElementCount === 0) appendBlank(holder, 'item', `${path}.item`);
  for (const option of row.querySelectorAll<HTMLElement>('[data-types]')) {
    if (option.closest('[data-path]') === row) option.hidden = !option.dataset.types?.split(' ').includes(type);
  }
}

function offerSorts(): void {
  const select = inputAt<HTMLSelectElement>('settings', 'defaultSort');
  const chosen = select.value;
  for (const option of [...select.options]) if (option.value.startsWith('row ')) option.remove();
  for (const path of pathsIn(listAt('fields'))) {
    if (!buttonOf(inputAt(path, 'type').value).hasAttribute('data-sortable')) continue;
    const value = `row ${path}`;
    select.add(new Option(inputAt(path, 'label').value || inputAt(path, 'name').value, value, false, value === chosen));
  }
}

/** A name follows its label until it is typed in. A stored one never does, since content is kept under it. */
function followLabel(path: string, label: HTMLInputElement): void {
  const name = inputAt(path, 'name');
  const isStored = document.querySelector<HTMLInputElement>(`[name="${path}.was"]`)?.value;
  const isFollowing = name.value === '' || name.value === nameFrom(label.dataset.before ?? label.defaultValue);
  if (isFollowing && !isStored && !name.disabled) name.value = nameFrom(label.value);
  label.dataset.before = label.value;
}

function unusedLabel(list: Element, wanted: string): string {
  const names = pathsIn(list).map((path) => inputAt(path, 'name').value);
  let label = wanted;
  for (let number = 2; names.includes(nameFrom(label)); number++) label = `${wanted} ${number}`;
  return label;
}

function addRow(listPath: string, key: string, type: string): void {
  const [list, path, isField] = [listAt(listPath), `${listPath}.${key}`, listPath === 'fields'];
  const text = unusedLabel(list, buttonOf(type).textContent.trim());
  appendBlank(list, isField ? 'field' : 'property', path);
  Object.assign(find(rowAt(path), '[data-key]'), { name: listPath, value: key });
  if (isField) inputAt(path, 'isSearched').checked = buttonOf(type).hasAttribute('data-searched');
  inputAt(path, 'type').value = type;
  showOptions(path);
  const label = inputAt(path, 'label');
  label.value = text;
  announceInput(label);
  label.focus();
  label.select();
}

/** Gives what a screen reader is told. */
function removeRow(path: string): string {
  const row = rowAt(path);
  const neighbour = row.nextElementSibling ?? row.previousElementSibling;
  const adding = row.parentElement?.parentElement?.querySelector<HTMLElement>(':scope > button, [data-type]');
  (neighbour?.querySelector<HTMLElement>('.input') ?? adding)?.focus();
  const isStored = find<HTMLInputElement>(row, `[name="${path}.was"]`).value !== '';
  row.remove();
  return `${row.ariaLabel} was removed.${isStored ? ' Once you save, its content is hidden, but kept.' : ''}`;
}

/** The neighbour is what moves, so that the focus stays on the button. */
function moveRow(path: string, direction: string | undefined): void {
  const row = rowAt(path);
  if (direction === 'up' && row.previousElementSibling) row.after(row.previousElementSibling);
  if (direction === 'down' && row.nextElementSibling) row.before(row.nextElementSibling);
  row.scrollIntoView({ block: 'nearest' });
}

export function builder() {
  let added = 0;
  return component({
    news: '',
    edit(event: Event) {
      const button = closest<HTMLButtonElement>(event, 'button[name="_edit"]');
      if (!button) return;
      event.preventDefault();
      const [verb, path = '', type = ''] = button.value.split(' ');
      this.news = '';
      if (verb === 'add') addRow(path, `new${added++}`, type);
      else if (verb === 'remove') this.news = removeRow(path);
      else moveRow(path, verb);
      offerSorts();
      announceInput(this.$root);
    },
    follow(event: Event) {
      const input = closest<HTMLInputElement>(event, '.input[name]');
      const [, path = '', name] = /^(.+)\.(label|displayName|type)$/.exec(input?.name ?? '') ?? [];
      if (!input || !name) return;
      if (name === 'type') showOptions(path);
      else if (!path.endsWith('.item')) followLabel(path, input);
      if (name === 'label' && input.value) rowAt(path).ariaLabel = input.value;
      offerSorts();
    },
    chooseIcon(event: Event) {
      const input = inputAt('settings', 'icon');
      input.value = closest<HTMLButtonElement>(event, 'button')?.value ?? '';
      announceInput(input);
    },
  });
}
