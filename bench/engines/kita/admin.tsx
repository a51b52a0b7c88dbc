// The CMS's content list for Kita. Branches that the state never takes are left out, except in the rows.

import { escapeHtml } from '@kitajs/html';
import type { Cell } from '../../workloads/admin-state.ts';
import type { States } from '../../workloads/states.ts';
import { Layout } from './admin-layout.tsx';

type State = States['admin'];

function Heading({ state: { title, collection, mayCreate } }: { state: State }) {
  return (
    <div class="flex flex-wrap items-end justify-between gap-x-6 gap-y-3">
      <div class="min-w-0">
        <h1 class="text-2xl font-semibold tracking-tight wrap-anywhere" safe>
          {title}
        </h1>
        {collection.description && (
          <p class="text-muted mt-1" safe>
            {collection.description}
          </p>
        )}
      </div>
      <div class="flex flex-wrap items-center gap-2">
        {mayCreate && (
          <a class="btn btn-primary" href={`/admin/content/new?collection=${collection.name}`}>
            <span class="icon icon-plus" />
            New
          </a>
        )}
      </div>
    </div>
  );
}

function FilterBar({ bar }: Pick<State, 'bar'>) {
  const { search } = bar;
  return (
    <form
      class="flex flex-wrap items-center gap-2"
      role="search"
      method="get"
      action={bar.action}
      hx-get={bar.action}
      hx-target={bar.hxTarget}
      hx-trigger="input delay:250ms, submit"
      hx-sync="this:replace"
      hx-replace-url={`${bar.keepsUrl}`}
    >
      {bar.hidden.map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
      <div class="relative min-w-40 grow basis-40 sm:max-w-xs">
        <span class="icon icon-search text-muted pointer-events-none absolute top-1/2 left-3 -translate-y-1/2" />
        <input
          class="input pl-9"
          type="search"
          name={search.name}
          value={search.value}
          maxlength="200"
          placeholder={search.label}
          aria-label={search.label}
        />
      </div>
      {bar.filters.map((filter) => (
        <select class="input w-auto max-w-full" name={filter.name} aria-label={filter.label}>
          <option value="" safe>
            {filter.anyLabel}
          </option>
          {filter.options.map((option) => (
            <option value={option.value} selected={option.isChosen} safe>
              {option.label}
            </option>
          ))}
        </select>
      ))}
      <button class="btn no-script">Apply</button>
    </form>
  );
}

function BulkForm({ bulk }: Pick<State['table'], 'bulk'>) {
  return (
    <form
      id={bulk.id}
      class="flex min-h-14 flex-wrap items-center gap-2 border-b px-4 py-2 in-[.has-script]:not-data-open:hidden"
      method="post"
      action={bulk.action}
      attrs=':data-open="hasChosen"'
    >
      <input type="hidden" name="_csrf" value={bulk.csrfToken} />
      <span class="mr-auto font-medium" role="status" x-text="summary" />
      {bulk.buttons.map((button) => (
        <tag of="cms-button">
          <button
            class={button.tone ? `btn btn-${button.tone}` : 'btn'}
            name={button.name}
            value={button.value}
            data-confirm={button.confirm}
            safe
          >
            {button.label}
          </button>
        </tag>
      ))}
    </form>
  );
}

function ColumnHeading({ column }: { column: State['table']['columns'][number] }) {
  return (
    <th scope="col" class={column.isSecondary ? 'max-md:hidden' : ''} aria-sort={column.order}>
      <a class="hover:text-ink inline-flex min-h-6 items-center gap-1" href={column.sortHref}>
        {escapeHtml(column.label)}
        <span class="icon icon-chevrons-up-down size-3 in-aria-[sort]:hidden" />
        <span class="icon icon-arrow-down hidden size-3 in-aria-[sort]:inline-block in-aria-[sort=ascending]:rotate-180" />
      </a>
    </th>
  );
}

function contentOf(cell: Cell) {
  if (cell.html) return cell.html;
  if (cell.tone)
    return (
      <span class={`badge tone-${cell.tone}`} safe>
        {cell.text}
      </span>
    );
  if (!cell.time) return escapeHtml(cell.text);
  return (
    <time class="whitespace-nowrap" datetime={cell.time} x-data="localTime" safe>
      {cell.text}
    </time>
  );
}

function Row({ row, table }: { row: State['table']['rows'][number]; table: State['table'] }) {
  return (
    <tr>
      {table.selectable && (
        <td class="pr-0">
          <input
            class="block"
            type="checkbox"
            name="ids"
            value={row.id}
            aria-label={`Select ${row.cells[0].text}`}
            data-row-choice
            form={table.bulk?.id}
          />
        </td>
      )}
      {row.cells.map((cell, index) => {
        const look = index === 0 ? 'min-w-36 font-medium wrap-anywhere' : 'text-muted';
        return (
          <td class={cell.isSecondary ? `${look} max-md:hidden` : look} data-sort={cell.sortValue}>
            {cell.href ? (
              <a class="hover:underline" href={cell.href} data-row-link>
                {contentOf(cell)}
              </a>
            ) : (
              contentOf(cell)
            )}
          </td>
        );
      })}
    </tr>
  );
}

function Table({ table }: Pick<State, 'table'>) {
  return (
    <div class="card overflow-hidden" attrs='x-data="table" @change="count"'>
      <BulkForm bulk={table.bulk} />
      <div class="relative overflow-x-auto -outline-offset-2" role="region" aria-label={table.label} tabindex="0">
        <table class="table">
          <thead>
            <tr>
              <th class="w-px pr-0">
                <input class="block" type="checkbox" aria-label="Select all" attrs='x-ref="all" @change="chooseAll"' />
              </th>
              {table.columns.map((column) => (
                <ColumnHeading column={column} />
              ))}
            </tr>
          </thead>
          <tbody attrs='@click="open"'>
            {table.rows.map((row) => (
              <Row row={row} table={table} />
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}

function Pagination({ pagination }: Pick<State, 'pagination'>) {
  return (
    <nav class="flex flex-wrap items-center justify-between gap-3" aria-label="Pages">
      <p class="text-muted" role="status" safe>
        {pagination.summary}
      </p>
      <ul class="flex flex-wrap items-center gap-1">
        <li>
          <a class="btn-icon" href={pagination.previous} rel="prev" aria-label="Previous page">
            <span class="icon icon-chevron-left" />
          </a>
        </li>
        {pagination.pages.map(({ href, number, isCurrent }) => (
          <li>
            {href ? (
              <a
                class="nav-item min-h-8 min-w-8 justify-center px-2"
                href={href}
                aria-label={`Page ${number}`}
                aria-current={isCurrent && 'page'}
              >
                {number}
              </a>
            ) : (
              <span class="text-muted px-1">…</span>
            )}
          </li>
        ))}
        <li>
          <a class="btn-icon" href={pagination.next} rel="next" aria-label="Next page">
            <span class="icon icon-chevron-right" />
          </a>
        </li>
      </ul>
      <p class="text-muted flex items-center gap-1">
        <span class="mr-1">Per page</span>
        {pagination.sizes.map(({ href, number, isCurrent }) => (
          <a
            class="nav-item min-h-8 px-2"
            href={href}
            aria-label={`${number} per page`}
            aria-current={isCurrent && 'true'}
          >
            {number}
          </a>
        ))}
      </p>
    </nav>
  );
}

/** The whole page. */
export function Admin(state: State) {
  return (
    <Layout title={state.title} shell={state.shell}>
      <tag of="cms-heading">
        <Heading state={state} />
      </tag>
      <tag of="cms-filter-bar">
        <FilterBar bar={state.bar} />
      </tag>
      <div id="results" class="stack">
        <tag of="cms-table">
          <Table table={state.table} />
        </tag>
        <tag of="cms-pagination">
          <Pagination pagination={state.pagination} />
        </tag>
      </div>
    </Layout>
  );
}
