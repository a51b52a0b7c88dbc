// The CMS's content list for Eta. Branches that the state never takes are left out, except in the rows.

const SECTION = `
  <div>
    <% if (section.label) { %><p class="text-muted px-3 pb-1.5 text-xs font-medium"><%= section.label %></p><% } %>
    <ul class="flex flex-col gap-0.5">
      <% for (const item of section.items) { %>
        <li>
          <a class="nav-item" href="<%= item.path %>"<% if (item.isCurrent) { %> aria-current="page"<% } %>>
            <% if (item.symbol) { %>
              <span class="w-4 shrink-0 text-center" aria-hidden="true"><%= item.symbol %></span>
            <% } else { %>
              <span class="icon icon-<%= item.icon %>"></span>
            <% } %>
            <span class="truncate"><%= item.label %></span>
          </a>
        </li>
      <% } %>
    </ul>
  </div>`;

const ACCOUNT = `
  <div class="flex items-center gap-1 border-t p-3">
    <% if (it.shell.user) { %>
      <a class="nav-item min-w-0 grow gap-2.5 px-2 py-1.5"
        href="/admin/profile"<% if (it.shell.user.isCurrent) { %> aria-current="page"<% } %>>
        <span class="bg-accent-soft text-accent flex size-8 shrink-0 items-center justify-center rounded-full text-xs"
          aria-hidden="true"><%= it.shell.user.initial %></span>
        <span class="min-w-0">
          <span class="sr-only">Profile:</span>
          <span class="text-ink block truncate"><%= it.shell.user.name %></span>
          <span class="block text-xs font-normal"><%= titleCase(it.shell.user.role) %></span>
        </span>
      </a>
    <% } %>
    <button class="btn-icon needs-script" type="button" aria-label="Dark mode" title="Dark mode"
      x-data="theme" :aria-pressed="isDark" @click="toggle"><span class="icon icon-moon"></span></button>
    <% if (it.shell.user) { %>
      <form method="post" action="/auth/logout">
        <input type="hidden" name="_csrf" value="<%= it.shell.csrfToken %>">
        <button class="btn-icon" aria-label="Sign out" title="Sign out"><span class="icon icon-log-out"></span></button>
      </form>
    <% } %>
  </div>`;

const SIDEBAR = `
  <header class="bg-surface flex flex-col border-b lg:sticky lg:top-0 lg:h-dvh lg:border-r lg:border-b-0"
    x-data="sidebar" @keydown.escape="close">
    <div class="flex h-14 shrink-0 items-center justify-between gap-2 px-4 lg:h-16 lg:px-5">
      <a class="flex min-w-0 items-center gap-2.5 text-base font-semibold" href="/admin">
        <img class="size-7" src="/admin/assets/icon.svg?v=<%= it.shell.assets %>" alt="">
        <span class="truncate"><%= it.shell.siteName %></span>
      </a>
      <button class="btn needs-script peer lg:hidden" type="button" aria-controls="sidebar" aria-expanded="false"
        x-ref="toggle" :aria-expanded="isOpen" @click="toggle"><span class="icon icon-menu"></span>Menu</button>
    </div>
    <div id="sidebar" class="flex min-h-0 grow flex-col max-lg:in-[.has-script]:not-data-open:hidden"
      :data-open="isOpen">
      <nav class="flex grow flex-col gap-5 overflow-y-auto px-3 py-2" aria-label="Main">
        <% for (const section of it.shell.sections) { %>${SECTION}<% } %>
      </nav>
      ${ACCOUNT}
    </div>
  </header>`;

const HEADING = `
  <div class="flex flex-wrap items-end justify-between gap-x-6 gap-y-3">
    <div class="min-w-0">
      <h1 class="text-2xl font-semibold tracking-tight wrap-anywhere"><%= it.title %></h1>
      <% if (it.collection.description) { %><p class="text-muted mt-1"><%= it.collection.description %></p><% } %>
    </div>
    <div class="flex flex-wrap items-center gap-2">
      <% if (it.mayCreate) { %>
        <a class="btn btn-primary" href="/admin/content/new?collection=<%= it.collection.name %>">
          <span class="icon icon-plus"></span>New
        </a>
      <% } %>
    </div>
  </div>`;

const FILTER_BAR = `
  <form class="flex flex-wrap items-center gap-2" role="search" method="get" action="<%= it.bar.action %>"
    <% if (it.bar.hxTarget) { %> hx-get="<%= it.bar.action %>" hx-target="<%= it.bar.hxTarget %>"
      hx-trigger="input delay:250ms, submit" hx-sync="this:replace" hx-replace-url="<%= it.bar.keepsUrl %>"
    <% } %>>
    <% for (const pair of it.bar.hidden) { %>
      <input type="hidden" name="<%= pair[0] %>" value="<%= pair[1] %>">
    <% } %>
    <% if (it.bar.search) { %>
      <div class="relative min-w-40 grow basis-40 sm:max-w-xs">
        <span class="icon icon-search text-muted pointer-events-none absolute top-1/2 left-3 -translate-y-1/2"></span>
        <input class="input pl-9" type="search" name="<%= it.bar.search.name %>" value="<%= it.bar.search.value %>"
          maxlength="200" placeholder="<%= it.bar.search.label %>" aria-label="<%= it.bar.search.label %>">
      </div>
    <% } %>
    <% for (const filter of it.bar.filters) { %>
      <select class="input w-auto max-w-full" name="<%= filter.name %>" aria-label="<%= filter.label %>">
        <option value=""><%= filter.anyLabel %></option>
        <% for (const option of filter.options) { %>
          <option value="<%= option.value %>"<% if (option.isChosen) { %> selected<% } %>><%= option.label %></option>
        <% } %>
      </select>
    <% } %>
    <button class="btn<% if (it.bar.hxTarget) { %> no-script<% } %>">Apply</button>
  </form>`;

const BULK_FORM = `
  <form id="<%= it.table.bulk.id %>"
    class="flex min-h-14 flex-wrap items-center gap-2 border-b px-4 py-2 in-[.has-script]:not-data-open:hidden"
    method="post" action="<%= it.table.bulk.action %>" :data-open="hasChosen">
    <input type="hidden" name="_csrf" value="<%= it.table.bulk.csrfToken %>">
    <span class="mr-auto font-medium" role="status" x-text="summary"></span>
    <% for (const button of it.table.bulk.buttons) { %>
      <cms-button>
        <button class="btn<% if (button.tone) { %> btn-<%= button.tone %><% } %>"
          <% if (button.name) { %> name="<%= button.name %>" value="<%= button.value %>"<% } %>
          <% if (button.confirm) { %> data-confirm="<%= button.confirm %>"<% } %>><%= button.label %></button>
      </cms-button>
    <% } %>
  </form>`;

const COLUMN = `
  <th scope="col" class="<% if (column.isSecondary) { %>max-md:hidden<% } %>"
    <% if (column.order) { %> aria-sort="<%= column.order %>"<% } %>>
    <% if (column.sortHref) { %>
      <a class="hover:text-ink inline-flex min-h-6 items-center gap-1" href="<%= column.sortHref %>">
        <%= column.label %>
        <span class="icon icon-chevrons-up-down size-3 in-aria-[sort]:hidden"></span>
        <span class="icon icon-arrow-down hidden size-3 in-aria-[sort]:inline-block in-aria-[sort=ascending]:rotate-180">
        </span>
      </a>
    <% } else { %>
      <%= column.label %>
    <% } %>
  </th>`;

const CELL = `
  <% if (cell.html) { %>
    <%~ cell.html %>
  <% } else if (cell.tone) { %>
    <span class="badge tone-<%= cell.tone %>"><%= cell.text %></span>
  <% } else if (cell.time) { %>
    <time class="whitespace-nowrap" datetime="<%= cell.time %>" x-data="localTime"><%= cell.text %></time>
  <% } else { %>
    <%= cell.text %>
  <% } %>`;

const ROW = `
  <tr>
    <% if (it.table.selectable) { %>
      <td class="pr-0">
        <input class="block" type="checkbox" name="ids" value="<%= row.id %>"
          aria-label="Select <%= row.cells[0].text %>" data-row-choice
          <% if (it.table.bulk) { %> form="<%= it.table.bulk.id %>"<% } %>>
      </td>
    <% } %>
    <% for (const cell of row.cells) { %>
      <td class="<% if (cell === row.cells[0]) { %>min-w-36 font-medium wrap-anywhere<% } else { %>text-muted<% } %>
        <% if (cell.isSecondary) { %> max-md:hidden<% } %>" data-sort="<%= cell.sortValue %>">
        <% if (cell.href) { %>
          <a class="hover:underline" href="<%= cell.href %>" data-row-link>${CELL}</a>
        <% } else { %>
          ${CELL}
        <% } %>
      </td>
    <% } %>
  </tr>`;

const TABLE = `
  <div class="card overflow-hidden" x-data="table" @change="count">
    <% if (it.table.bulk) { %>${BULK_FORM}<% } %>
    <div class="relative overflow-x-auto -outline-offset-2" role="region" aria-label="<%= it.table.label %>"
      tabindex="0">
      <table class="table">
        <thead>
          <tr>
            <% if (it.table.selectable) { %>
              <th class="w-px pr-0">
                <input class="block" type="checkbox" aria-label="Select all" x-ref="all" @change="chooseAll">
              </th>
            <% } %>
            <% for (const column of it.table.columns) { %>${COLUMN}<% } %>
          </tr>
        </thead>
        <tbody @click="open"><% for (const row of it.table.rows) { %>${ROW}<% } %></tbody>
      </table>
    </div>
  </div>`;

const PAGINATION = `
  <nav class="flex flex-wrap items-center justify-between gap-3" aria-label="Pages">
    <p class="text-muted" role="status"><%= it.pagination.summary %></p>
    <ul class="flex flex-wrap items-center gap-1">
      <% if (it.pagination.previous) { %>
        <li>
          <a class="btn-icon" href="<%= it.pagination.previous %>" rel="prev" aria-label="Previous page">
            <span class="icon icon-chevron-left"></span>
          </a>
        </li>
      <% } %>
      <% for (const page of it.pagination.pages) { %>
        <li>
          <% if (page.href) { %>
            <a class="nav-item min-h-8 min-w-8 justify-center px-2" href="<%= page.href %>"
              aria-label="Page <%= page.number %>"
              <% if (page.isCurrent) { %> aria-current="page"<% } %>><%= page.number %></a>
          <% } else { %>
            <span class="text-muted px-1">…</span>
          <% } %>
        </li>
      <% } %>
      <% if (it.pagination.next) { %>
        <li>
          <a class="btn-icon" href="<%= it.pagination.next %>" rel="next" aria-label="Next page">
            <span class="icon icon-chevron-right"></span>
          </a>
        </li>
      <% } %>
    </ul>
    <p class="text-muted flex items-center gap-1">
      <span class="mr-1">Per page</span>
      <% for (const size of it.pagination.sizes) { %>
        <a class="nav-item min-h-8 px-2" href="<%= size.href %>" aria-label="<%= size.number %> per page"
          <% if (size.isCurrent) { %> aria-current="true"<% } %>><%= size.number %></a>
      <% } %>
    </p>
  </nav>`;

/** The source of the page. */
export const ADMIN = `
  <!doctype html>
  <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="robots" content="noindex">
      <title><%= it.title %> · <%= it.shell.siteName %></title>
      <link rel="icon" href="/admin/assets/icon.svg?v=<%= it.shell.assets %>">
      <link rel="stylesheet" href="/admin/assets/admin.css?v=<%= it.shell.assets %>">
      <script src="/admin/assets/theme.js?v=<%= it.shell.assets %>"></script>
      <script type="module" src="/admin/assets/admin.js?v=<%= it.shell.assets %>"></script>
    </head>
    <body>
      <a class="btn fixed top-2 left-2 z-50 -translate-y-16 focus:translate-y-0" href="#main">Skip to content</a>
      <div class="min-h-dvh lg:grid lg:grid-cols-[15.5rem_minmax(0,1fr)]">
        ${SIDEBAR}
        <main id="main" class="stack mx-auto w-full max-w-6xl px-4 py-6 outline-0 sm:px-8 sm:py-8" tabindex="-1">
          <cms-heading>${HEADING}</cms-heading>
          <cms-filter-bar>${FILTER_BAR}</cms-filter-bar>
          <div id="results" class="stack">
            <cms-table>${TABLE}</cms-table>
            <cms-pagination><% if (it.pagination.total > 0) { %>${PAGINATION}<% } %></cms-pagination>
          </div>
        </main>
      </div>
    </body>
  </html>`;
