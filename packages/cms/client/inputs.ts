// What a script adds to the simple fields.
import { slugFrom } from '../src/fields/names.js';
import { announceInput, component, find } from './dom.js';
import { request } from './requests.js';

export const slug = () =>
  component({
    init() {
      const input = this.$root as HTMLInputElement;
      const source = document.getElementById(input.dataset.source ?? '') as HTMLInputElement | null;
      let followed = slugFrom(source?.value ?? '');
      source?.addEventListener('input', () => {
        const isUntouched = input.value === '' || input.value === followed;
        followed = slugFrom(source.value);
        if (isUntouched) input.value = followed;
      });
    },
  });

export const color = () =>
  component({
    init() {
      this.$nextTick(() => this.show());
    },
    show() {
      const { value } = this.$refs.text as HTMLInputElement;
      const long = value.length <= 5 ? value.replace(/\w/g, '$&$&') : value;
      if (/^#[\da-f]{6}/i.test(long)) (this.$refs.picker as HTMLInputElement).value = long.slice(0, 7);
    },
    pick() {
      (this.$refs.text as HTMLInputElement).value = (this.$refs.picker as HTMLInputElement).value;
    },
  });

export function datetime() {
  const sent = Object.assign(document.createElement('input'), { type: 'hidden' });
  return component({
    init() {
      const shown = find<HTMLInputElement>(this.$root, 'input');
      Object.assign(sent, { name: shown.name, value: this.$root.dataset.value, disabled: shown.disabled });
      shown.removeAttribute('name');
      this.$root.append(sent);
      const time = new Date(`${shown.value}Z`);
      if (shown.value)
        shown.value = new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
      find(this.$root, 'span').textContent = Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll('_', ' ');
    },
    change(event: Event) {
      const { value } = event.target as HTMLInputElement;
      sent.value = value && (new Date(value).toJSON() ?? value);
    },
  });
}

export function choiceSearch() {
  let latest = 0;
  return component({
    async search(event: Event) {
      const turn = ++latest;
      const url = new URL(this.$root.dataset.url ?? '', location.href);
      url.searchParams.set('q', (event.target as HTMLInputElement).value);
      const text = await request(url.href);
      if (text === undefined || turn !== latest) return;
      const select = find<HTMLSelectElement>(this.$root, 'select');
      for (const option of [...select.options]) if (option.value && !option.selected) option.remove();
      const found: { value: string; label: string }[] = JSON.parse(text).data;
      select.append(
        ...found.filter(({ value }) => value !== select.value).map(({ value, label }) => new Option(label, value)),
      );
    },
  });
}

export function list() {
  let added = 0;
  const rowOf = (event: Event) => (event.target as Element).closest('cms-row');
  return component({
    add() {
      const blank = find<HTMLTemplateElement>(this.$root, ':scope > template');
      const row = blank.innerHTML.replaceAll(this.$root.dataset.token ?? '', `new${added++}`);
      const rows = find(this.$root, '[data-rows]');
      rows.insertAdjacentHTML('beforeend', row);
      announceInput(rows);
      rows.lastElementChild
        ?.querySelector<HTMLElement>(':scope cms-field :is(input:not([type=hidden]), select, textarea, button)')
        ?.focus();
    },
    // The neighbour is what moves, so that the focus stays on the button.
    moveUp(event: Event) {
      const row = rowOf(event);
      if (row?.previousElementSibling) row.after(row.previousElementSibling);
      announceInput(this.$root);
    },
    moveDown(event: Event) {
      const row = rowOf(event);
      if (row?.nextElementSibling) row.before(row.nextElementSibling);
      announceInput(this.$root);
    },
    remove(event: Event) {
      find(this.$root, ':scope > button').focus();
      announceInput(this.$root);
      rowOf(event)?.remove();
    },
  });
}
