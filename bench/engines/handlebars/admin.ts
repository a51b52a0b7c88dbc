// The CMS's content list for Handlebars. Branches that the state never takes are left out, except in the rows.

const SECTION = `
  <div>
    {{#if label}}<p class="text-muted px-3 pb-1.5 text-xs font-medium">{{label}}</p>{{/if}}
    <ul class="flex flex-col gap-0.5">
      {{#each items}}
        <li>
          <a class="nav-item" href="{{path}}"{{#if isCurrent}} aria-current="page"{{/if}}>
            {{#if symbol}}
              <span class="w-4 shrink-0 text-center" aria-hidden="true">{{symbol}}</span>
            {{else}}
              <span class="icon icon-{{icon}}"></span>
            {{/if}}
            <span class="truncate">{{label}}</span>
          </a>
        </li>
      {{/each}}
    </ul>
  </div>`;

const ACCOUNT = `
  <div class="flex items-center gap-1 border-t p-3">
    {{#if shell.user}}
      <a class="nav-item min-w-0 grow gap-2.5 px-2 py-1.5"
        href="/admin/profile"{{#if shell.user.isCurrent}} aria-current="page"{{/if}}>
        <span class="bg-accent-soft text-accent flex size-8 shrink-0 items-center justify-center rounded-full text-xs"
          aria-hidden="true">{{shell.user.initial}}</span>
        <span class="min-w-0">
          <span class="sr-only">Profile:</span>
          <span class="text-ink block truncate">{{shell.user.name}}</span>
          <span class="block text-xs font-normal">{{titleCase shell.user.role}}</span>
        </span>
      </a>
    {{/if}}
    <button class="btn-icon needs-script" type="button" aria-label="Dark mode" title="Dark mode"
      x-data="theme" :aria-pressed="isDark" @click="toggle"><span class="icon icon-moon"></span></button>
    {{#if shell.user}}
      <form method="post" action="/auth/logout">
        <input type="hidden" name="_csrf" value="{{shell.csrfToken}}">
        <button class="btn-icon" aria-label="Sign out" title="Sign out"><span class="icon icon-log-out"></span></button>
      </form>
    {{/if}}
  </div>`;

const SIDEBAR = `
  <header class="bg-surface flex flex-col border-b lg:sticky lg:top-0 lg:h-dvh lg:border-r lg:border-b-0"
    x-data="sidebar" @keydown.escape="close">
    <div class="flex h-14 shrink-0 items-center justify-between gap-2 px-4 lg:h-16 lg:px-5">
      <a class="flex min-w-0 items-center gap-2.5 text-base font-semibold" href="/admin">
        <img class="size-7" src="/admin/assets/icon.svg?v={{shell.assets}}" alt="">
        <span class="truncate">{{shell.siteName}}</span>
      </a>
      <button class="btn needs-script peer lg:hidden" type="button" aria-controls="sidebar" aria-expanded="false"
        x-ref="toggle" :aria-expanded="isOpen" @click="toggle"><span class="icon icon-menu"></span>Menu</button>
    </div>
    <div id="sidebar" class="flex min-h-0 grow flex-col max-lg:in-[.has-script]:not-data-open:hidden"
      :data-open="isOpen">
      <nav class="flex grow flex-col gap-5 overflow-y-auto px-3 py-2" aria-label="Main">
        {{#each shell.sections}}${SECTION}{{/each}}
      </nav>
      ${ACCOUNT}
    </div>
  </header>`;

const HEADING = `
  <div class="flex flex-wrap items-end justify-between gap-x-6 gap-y-3">
    <div class="min-w-0">
      <h1 class="text-2xl font-semibold tracking-tight wrap-anywhere">{{title}}</h1>
      {{#if collection.description}}<p class="text-muted mt-1">{{collection.description}}</p>{{/if}}
    </div>
    <div class="flex flex-wrap items-center gap-2">
      {{#if mayCreate}}
        <a class="btn btn-primary" href="/admin/content/new?collection={{collection.name}}">
          <span class="icon icon-plus"></span>New
        </a>
      {{/if}}
    </div>
  </div>`;

const FILTER_BAR = `
  <form class="flex flex-wrap items-center gap-2" role="search" method="get" action="{{bar.action}}"
    {{#if bar.hxTarget}} hx-get="{{bar.action}}" hx-target="{{bar.hxTarget}}"
      hx-trigger="input delay:250ms, submit" hx-sync="this:replace" hx-replace-url="{{bar.keepsUrl}}"
    {{/if}}>
    {{#each bar.hidden}}
      <input type="hidden" name="{{this.[0]}}" value="{{this.[1]}}">
    {{/each}}
    {{#if bar.search}}
      <div class="relative min-w-40 grow basis-40 sm:max-w-xs">
        <span class="icon icon-search text-muted pointer-events-none absolute top-1/2 left-3 -translate-y-1/2"></span>
        <input class="input pl-9" type="search" name="{{bar.search.name}}" value="{{bar.search.value}}"
          maxlength="200" placeholder="{{bar.search.label}}" aria-label="{{bar.search.label}}">
      </div>
    {{/if}}
    {{#each bar.filters}}
      <select class="input w-auto max-w-full" name="{{name}}" aria-label="{{label}}">
        <option value="">{{anyLabel}}</option>
        {{#each options}}
          <option value="{{value}}"{{#if isChosen}} selected{{/if}}>{{label}}</option>
        {{/each}}
      </select>
    {{/each}}
    <button class="btn{{#if bar.hxTarget}} no-script{{/if}}">Apply</button>
  </form>`;

const BULK_FORM = `
  <form id="{{table.bulk.id}}"
    class="flex min-h-14 flex-wrap items-center gap-2 border-b px-4 py-2 in-[.has-script]:not-data-open:hidden"
    method="post" action="{{table.bulk.action}}" :data-open="hasChosen">
    <input type="hidden" name="_csrf" value="{{table.bulk.csrfToken}}">
    <span class="mr-auto font-medium" role="status" x-text="summary"></span>
    {{#each table.bulk.buttons}}
      <cms-button>
        <button class="btn{{#if tone}} btn-{{tone}}{{/if}}"
          {{#if name}} name="{{name}}" value="{{value}}"{{/if}}
          {{#if confirm}} data-confirm="{{confirm}}"{{/if}}>{{label}}</button>
      </cms-button>
    {{/each}}
  </form>`;

const COLUMN = `
  <th scope="col" class="{{#if isSecondary}}max-md:hidden{{/if}}"
    {{#if order}} aria-sort="{{order}}"{{/if}}>
    {{#if sortHref}}
      <a class="hover:text-ink inline-flex min-h-6 items-center gap-1" href="{{sortHref}}">
        {{label}}
        <span class="icon icon-chevrons-up-down size-3 in-aria-[sort]:hidden"></span>
        <span class="icon icon-arrow-down hidden size-3 in-aria-[sort]:inline-block in-aria-[sort=ascending]:rotate-180">
        </span>
      </a>
    {{else}}
      {{label}}
    {{/if}}
  </th>`;

const CELL = `
  {{#if html}}
    {{{html}}}
  {{else if tone}}
    <span class="badge tone-{{tone}}">{{text}}</span>
  {{else if time}}
    <time class="whitespace-nowrap" datetime="{{time}}" x-data="localTime">{{text}}</time>
  {{else}}
    {{text}}
  {{/if}}`;

const ROW = `
  <tr>
    {{#if ../table.selectable}}
      <td class="pr-0">
        <input class="block" type="checkbox" name="ids" value="{{id}}"
          aria-label="Select {{cells.[0].text}}" data-row-choice
          {{#if ../table.bulk}} form="{{../table.bulk.id}}"{{/if}}>
      </td>
    {{/if}}
    {{#each cells as |cell index|}}
      <td class="{{#unless index}}min-w-36 font-medium wrap-anywhere{{else}}text-muted{{/unless}}
        {{#if isSecondary}} max-md:hidden{{/if}}" data-sort="{{sortValue}}">
        {{#if href}}
          <a class="hover:underline" href="{{href}}" data-row-link>${CELL}</a>
        {{else}}
          ${CELL}
        {{/if}}
      </td>
    {{/each}}
  </tr>`;

const TABLE = `
  <div class="card overflow-hidden" x-data="table" @change="count">
    {{#if table.bulk}}${BULK_FORM}{{/if}}
    <div class="relative overflow-x-auto -outline-offset-2" role="region" aria-label="{{table.label}}"
      tabindex="0">
      <table class="table">
        <thead>
          <tr>
            {{#if table.selectable}}
              <th class="w-px pr-0">
                <input class="block" type="checkbox" aria-label="Select all" x-ref="all" @change="chooseAll">
              </th>
            {{/if}}
            {{#each table.columns}}${COLUMN}{{/each}}
          </tr>
        </thead>
        <tbody @click="open">{{#each table.rows}}${ROW}{{/each}}</tbody>
      </table>
    </div>
  </div>`;

const PAGINATION = `
  <nav class="flex flex-wrap items-center justify-between gap-3" aria-label="Pages">
    <p class="text-muted" role="status">{{pagination.summary}}</p>
    <ul class="flex flex-wrap items-center gap-1">
      {{#if pagination.previous}}
        <li>
          <a class="btn-icon" href="{{pagination.previous}}" rel="prev" aria-label="Previous page">
            <span class="icon icon-chevron-left"></span>
          </a>
        </li>
      {{/if}}
      {{#each pagination.pages}}
        <li>
          {{#if href}}
            <a class="nav-item min-h-8 min-w-8 justify-center px-2" href="{{href}}"
              aria-label="Page {{number}}"
              {{#if isCurrent}} aria-current="page"{{/if}}>{{number}}</a>
          {{else}}
            <span class="text-muted px-1">…</span>
          {{/if}}
        </li>
      {{/each}}
      {{#if pagination.next}}
        <li>
          <a class="btn-icon" href="{{pagination.next}}" rel="next" aria-label="Next page">
            <span class="icon icon-chevron-right"></span>
          </a>
        </li>
      {{/if}}
    </ul>
    <p class="text-muted flex items-center gap-1">
      <span class="mr-1">Per page</span>
      {{#each pagination.sizes}}
        <a class="nav-item min-h-8 px-2" href="{{href}}" aria-label="{{number}} per page"
          {{#if isCurrent}} aria-current="true"{{/if}}>{{number}}</a>
      {{/each}}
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
      <title>{{title}} · {{shell.siteName}}</title>
      <link rel="icon" href="/admin/assets/icon.svg?v={{shell.assets}}">
      <link rel="stylesheet" href="/admin/assets/admin.css?v={{shell.assets}}">
      <script src="/admin/assets/theme.js?v={{shell.assets}}"></script>
      <script type="module" src="/admin/assets/admin.js?v={{shell.assets}}"></script>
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
            <cms-pagination>{{#if pagination.total}}${PAGINATION}{{/if}}</cms-pagination>
          </div>
        </main>
      </div>
    </body>
  </html>`;
