// The CMS's content list as template literals. Branches that the state never takes are left out, except in the rows.

import type { Cell } from '../../workloads/admin-state.ts';
import type { States } from '../../workloads/states.ts';
import { titleCase } from '../peer-helpers.ts';
import { text } from './escape.ts';

type State = States['admin'];

const CURRENT_PAGE = ' aria-current="page"';

function section({ label, items }: State['shell']['sections'][number]): string {
  let links = '';
  for (const item of items) {
    const icon = item.symbol
      ? `<span class="w-4 shrink-0 text-center" aria-hidden="true">${text(item.symbol)}</span>`
      : `<span class="icon icon-${text(item.icon)}"></span>`;
    links += `<li><a class="nav-item" href="${text(item.path)}"${item.isCurrent ? CURRENT_PAGE : ''}>\
${icon}<span class="truncate">${text(item.label)}</span></a></li>`;
  }
  const heading = label ? `<p class="text-muted px-3 pb-1.5 text-xs font-medium">${text(label)}</p>` : '';
  return `<div>${heading}<ul class="flex flex-col gap-0.5">${links}</ul></div>`;
}

function account({ user, csrfToken }: State['shell']): string {
  return `<div class="flex items-center gap-1 border-t p-3">\
<a class="nav-item min-w-0 grow gap-2.5 px-2 py-1.5" href="/admin/profile"${user.isCurrent ? CURRENT_PAGE : ''}>\
<span class="bg-accent-soft text-accent flex size-8 shrink-0 items-center justify-center rounded-full text-xs" \
aria-hidden="true">${text(user.initial)}</span>\
<span class="min-w-0"><span class="sr-only">Profile:</span>\
<span class="text-ink block truncate">${text(user.name)}</span>\
<span class="block text-xs font-normal">${text(titleCase(user.role))}</span></span></a>\
<button class="btn-icon needs-script" type="button" aria-label="Dark mode" title="Dark mode" \
x-data="theme" :aria-pressed="isDark" @click="toggle"><span class="icon icon-moon"></span></button>\
<form method="post" action="/auth/logout"><input type="hidden" name="_csrf" value="${text(csrfToken)}">\
<button class="btn-icon" aria-label="Sign out" title="Sign out"><span class="icon icon-log-out"></span></button>\
</form></div>`;
}

function sidebar(shell: State['shell']): string {
  let sections = '';
  for (const each of shell.sections) sections += section(each);
  return `<header class="bg-surface flex flex-col border-b lg:sticky lg:top-0 lg:h-dvh lg:border-r lg:border-b-0" \
x-data="sidebar" @keydown.escape="close">\
<div class="flex h-14 shrink-0 items-center justify-between gap-2 px-4 lg:h-16 lg:px-5">\
<a class="flex min-w-0 items-center gap-2.5 text-base font-semibold" href="/admin">\
<img class="size-7" src="/admin/assets/icon.svg?v=${text(shell.assets)}" alt="">\
<span class="truncate">${text(shell.siteName)}</span></a>\
<button class="btn needs-script peer lg:hidden" type="button" aria-controls="sidebar" aria-expanded="false" \
x-ref="toggle" :aria-expanded="isOpen" @click="toggle"><span class="icon icon-menu"></span>Menu</button></div>\
<div id="sidebar" class="flex min-h-0 grow flex-col max-lg:in-[.has-script]:not-data-open:hidden" :data-open="isOpen">\
<nav class="flex grow flex-col gap-5 overflow-y-auto px-3 py-2" aria-label="Main">${sections}</nav>\
${account(shell)}</div></header>`;
}

function heading({ title, collection, mayCreate }: State): string {
  const lead = collection.description ? `<p class="text-muted mt-1">${text(collection.description)}</p>` : '';
  const action = mayCreate
    ? `<a class="btn btn-primary" href="/admin/content/new?collection=${text(collection.name)}">\
<span class="icon icon-plus"></span>New</a>`
    : '';
  return `<div class="flex flex-wrap items-end justify-between gap-x-6 gap-y-3"><div class="min-w-0">\
<h1 class="text-2xl font-semibold tracking-tight wrap-anywhere">${text(title)}</h1>${lead}</div>\
<div class="flex flex-wrap items-center gap-2">${action}</div></div>`;
}

function filterBar({ action, hxTarget, keepsUrl, hidden, search, filters }: State['bar']): string {
  let html = `<form class="flex flex-wrap items-center gap-2" role="search" method="get" action="${text(action)}" \
hx-get="${text(action)}" hx-target="${text(hxTarget)}" hx-trigger="input delay:250ms, submit" \
hx-sync="this:replace" hx-replace-url="${keepsUrl}">`;
  for (const [name, value] of hidden) html += `<input type="hidden" name="${text(name)}" value="${text(value)}">`;
  html += `<div class="relative min-w-40 grow basis-40 sm:max-w-xs">\
<span class="icon icon-search text-muted pointer-events-none absolute top-1/2 left-3 -translate-y-1/2"></span>\
<input class="input pl-9" type="search" name="${text(search.name)}" value="${text(search.value)}" maxlength="200" \
placeholder="${text(search.label)}" aria-label="${text(search.label)}"></div>`;
  for (const filter of filters) {
    html += `<select class="input w-auto max-w-full" name="${text(filter.name)}" aria-label="${text(filter.label)}">\
<option value="">${text(filter.anyLabel)}</option>`;
    for (const { value, label, isChosen } of filter.options) {
      html += `<option value="${text(value)}"${isChosen ? ' selected' : ''}>${text(label)}</option>`;
    }
    html += '</select>';
  }
  return `${html}<button class="btn no-script">Apply</button></form>`;
}

function bulkForm(bulk: State['table']['bulk']): string {
  let buttons = '';
  for (const button of bulk.buttons) {
    const tone = button.tone ? ` btn-${text(button.tone)}` : '';
    const confirm = button.confirm ? ` data-confirm="${text(button.confirm)}"` : '';
    buttons += `<cms-button><button class="btn${tone}" name="${text(button.name)}" \
value="${text(button.value)}"${confirm}>${text(button.label)}</button></cms-button>`;
  }
  return `<form id="${text(bulk.id)}" \
class="flex min-h-14 flex-wrap items-center gap-2 border-b px-4 py-2 in-[.has-script]:not-data-open:hidden" \
method="post" action="${text(bulk.action)}" :data-open="hasChosen">\
<input type="hidden" name="_csrf" value="${text(bulk.csrfToken)}">\
<span class="mr-auto font-medium" role="status" x-text="summary"></span>${buttons}</form>`;
}

function columnHeading({ label, order, sortHref, isSecondary }: State['table']['columns'][number]): string {
  return `<th scope="col" class="${isSecondary ? 'max-md:hidden' : ''}"${order ? ` aria-sort="${text(order)}"` : ''}>\
<a class="hover:text-ink inline-flex min-h-6 items-center gap-1" href="${text(sortHref)}">${text(label)}\
<span class="icon icon-chevrons-up-down size-3 in-aria-[sort]:hidden"></span>\
<span class="icon icon-arrow-down hidden size-3 in-aria-[sort]:inline-block in-aria-[sort=ascending]:rotate-180">\
</span></a></th>`;
}

function cellContent(cell: Cell): string {
  if (cell.html) return cell.html;
  if (cell.tone) return `<span class="badge tone-${text(cell.tone)}">${text(cell.text)}</span>`;
  if (!cell.time) return text(cell.text);
  return `<time class="whitespace-nowrap" datetime="${text(cell.time)}" x-data="localTime">${text(cell.text)}</time>`;
}

function tableRow({ id, cells }: State['table']['rows'][number], { selectable, bulk }: State['table']): string {
  let html = '<tr>';
  if (selectable) {
    html += `<td class="pr-0"><input class="block" type="checkbox" name="ids" value="${text(id)}" \
aria-label="Select ${text(cells[0].text)}" data-row-choice${bulk ? ` form="${text(bulk.id)}"` : ''}></td>`;
  }
  for (const cell of cells) {
    const look = cell === cells[0] ? 'min-w-36 font-medium wrap-anywhere' : 'text-muted';
    const sortValue = typeof cell.sortValue === 'string' ? text(cell.sortValue) : cell.sortValue;
    const content = cell.href
      ? `<a class="hover:underline" href="${text(cell.href)}" data-row-link>${cellContent(cell)}</a>`
      : cellContent(cell);
    html += `<td class="${look}${cell.isSecondary ? ' max-md:hidden' : ''}" data-sort="${sortValue}">${content}</td>`;
  }
  return `${html}</tr>`;
}

function tableCard(table: State['table']): string {
  let html = `<div class="card overflow-hidden" x-data="table" @change="count">${bulkForm(table.bulk)}\
<div class="relative overflow-x-auto -outline-offset-2" role="region" aria-label="${text(table.label)}" tabindex="0">\
<table class="table"><thead><tr><th class="w-px pr-0">\
<input class="block" type="checkbox" aria-label="Select all" x-ref="all" @change="chooseAll"></th>`;
  for (const column of table.columns) html += columnHeading(column);
  html += '</tr></thead><tbody @click="open">';
  for (const row of table.rows) html += tableRow(row, table);
  return `${html}</tbody></table></div></div>`;
}

function pagination({ summary, previous, next, pages, sizes }: State['pagination']): string {
  let html = `<nav class="flex flex-wrap items-center justify-between gap-3" aria-label="Pages">\
<p class="text-muted" role="status">${text(summary)}</p><ul class="flex flex-wrap items-center gap-1">\
<li><a class="btn-icon" href="${text(previous)}" rel="prev" aria-label="Previous page">\
<span class="icon icon-chevron-left"></span></a></li>`;
  for (const { href, number, isCurrent } of pages) {
    html += href
      ? `<li><a class="nav-item min-h-8 min-w-8 justify-center px-2" href="${text(href)}" \
aria-label="Page ${number}"${isCurrent ? CURRENT_PAGE : ''}>${number}</a></li>`
      : '<li><span class="text-muted px-1">…</span></li>';
  }
  html += `<li><a class="btn-icon" href="${text(next)}" rel="next" aria-label="Next page">\
<span class="icon icon-chevron-right"></span></a></li></ul>\
<p class="text-muted flex items-center gap-1"><span class="mr-1">Per page</span>`;
  for (const { href, number, isCurrent } of sizes) {
    html += `<a class="nav-item min-h-8 px-2" href="${text(href)}" \
aria-label="${number} per page"${isCurrent ? ' aria-current="true"' : ''}>${number}</a>`;
  }
  return `${html}</p></nav>`;
}

/** The whole page. */
export function admin(state: State): string {
  const assets = text(state.shell.assets);
  return `<!doctype html><html lang="en"><head><meta charset="utf-8">\
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="robots" content="noindex">\
<title>${text(state.title)} · ${text(state.shell.siteName)}</title>\
<link rel="icon" href="/admin/assets/icon.svg?v=${assets}">\
<link rel="stylesheet" href="/admin/assets/admin.css?v=${assets}">\
<script src="/admin/assets/theme.js?v=${assets}"></script>\
<script type="module" src="/admin/assets/admin.js?v=${assets}"></script></head><body>\
<a class="btn fixed top-2 left-2 z-50 -translate-y-16 focus:translate-y-0" href="#main">Skip to content</a>\
<div class="min-h-dvh lg:grid lg:grid-cols-[15.5rem_minmax(0,1fr)]">${sidebar(state.shell)}\
<main id="main" class="stack mx-auto w-full max-w-6xl px-4 py-6 outline-0 sm:px-8 sm:py-8" tabindex="-1">\
<cms-heading>${heading(state)}</cms-heading><cms-filter-bar>${filterBar(state.bar)}</cms-filter-bar>\
<div id="results" class="stack"><cms-table>${tableCard(state.table)}</cms-table>\
<cms-pagination>${pagination(state.pagination)}</cms-pagination></div></main></div></body></html>`;
}
