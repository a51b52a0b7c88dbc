// The CMS's layout for Kita. Alpine's attributes are not valid names in JSX, so they go in `attrs`.

import type { PropsWithChildren } from '@kitajs/html';
import type { States } from '../../workloads/states.ts';
import { titleCase } from '../peer-helpers.ts';

type Shell = States['admin']['shell'];

function Section({ section }: { section: Shell['sections'][number] }) {
  return (
    <div>
      {section.label && (
        <p class="text-muted px-3 pb-1.5 text-xs font-medium" safe>
          {section.label}
        </p>
      )}
      <ul class="flex flex-col gap-0.5">
        {section.items.map((item) => (
          <li>
            <a class="nav-item" href={item.path} aria-current={item.isCurrent && 'page'}>
              {item.symbol ? (
                <span class="w-4 shrink-0 text-center" aria-hidden="true" safe>
                  {item.symbol}
                </span>
              ) : (
                <span class={`icon icon-${item.icon}`} />
              )}
              <span class="truncate" safe>
                {item.label}
              </span>
            </a>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Account({ shell: { user, csrfToken } }: { shell: Shell }) {
  return (
    <div class="flex items-center gap-1 border-t p-3">
      <a
        class="nav-item min-w-0 grow gap-2.5 px-2 py-1.5"
        href="/admin/profile"
        aria-current={user.isCurrent && 'page'}
      >
        <span
          class="bg-accent-soft text-accent flex size-8 shrink-0 items-center justify-center rounded-full text-xs"
          aria-hidden="true"
          safe
        >
          {user.initial}
        </span>
        <span class="min-w-0">
          <span class="sr-only">Profile:</span>
          <span class="text-ink block truncate" safe>
            {user.name}
          </span>
          <span class="block text-xs font-normal" safe>
            {titleCase(user.role)}
          </span>
        </span>
      </a>
      <button
        class="btn-icon needs-script"
        type="button"
        aria-label="Dark mode"
        title="Dark mode"
        attrs='x-data="theme" :aria-pressed="isDark" @click="toggle"'
      >
        <span class="icon icon-moon" />
      </button>
      <form method="post" action="/auth/logout">
        <input type="hidden" name="_csrf" value={csrfToken} />
        <button class="btn-icon" aria-label="Sign out" title="Sign out">
          <span class="icon icon-log-out" />
        </button>
      </form>
    </div>
  );
}

function Sidebar({ shell }: { shell: Shell }) {
  return (
    <header
      class="bg-surface flex flex-col border-b lg:sticky lg:top-0 lg:h-dvh lg:border-r lg:border-b-0"
      attrs='x-data="sidebar" @keydown.escape="close"'
    >
      <div class="flex h-14 shrink-0 items-center justify-between gap-2 px-4 lg:h-16 lg:px-5">
        <a class="flex min-w-0 items-center gap-2.5 text-base font-semibold" href="/admin">
          <img class="size-7" src={`/admin/assets/icon.svg?v=${shell.assets}`} alt="" />
          <span class="truncate" safe>
            {shell.siteName}
          </span>
        </a>
        <button
          class="btn needs-script peer lg:hidden"
          type="button"
          aria-controls="sidebar"
          aria-expanded="false"
          attrs='x-ref="toggle" :aria-expanded="isOpen" @click="toggle"'
        >
          <span class="icon icon-menu" />
          Menu
        </button>
      </div>
      <div
        id="sidebar"
        class="flex min-h-0 grow flex-col max-lg:in-[.has-script]:not-data-open:hidden"
        attrs=':data-open="isOpen"'
      >
        <nav class="flex grow flex-col gap-5 overflow-y-auto px-3 py-2" aria-label="Main">
          {shell.sections.map((section) => (
            <Section section={section} />
          ))}
        </nav>
        <Account shell={shell} />
      </div>
    </header>
  );
}

/** The document, with the sidebar beside the children. */
export function Layout({ title, shell, children }: PropsWithChildren<{ title: string; shell: Shell }>) {
  return (
    <>
      {'<!doctype html>'}
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <meta name="robots" content="noindex" />
          <title safe>
            {title} · {shell.siteName}
          </title>
          <link rel="icon" href={`/admin/assets/icon.svg?v=${shell.assets}`} />
          <link rel="stylesheet" href={`/admin/assets/admin.css?v=${shell.assets}`} />
          <script src={`/admin/assets/theme.js?v=${shell.assets}`} />
          <script type="module" src={`/admin/assets/admin.js?v=${shell.assets}`} />
        </head>
        <body>
          <a class="btn fixed top-2 left-2 z-50 -translate-y-16 focus:translate-y-0" href="#main">
            Skip to content
          </a>
          <div class="min-h-dvh lg:grid lg:grid-cols-[15.5rem_minmax(0,1fr)]">
            <Sidebar shell={shell} />
            <main id="main" class="stack mx-auto w-full max-w-6xl px-4 py-6 outline-0 sm:px-8 sm:py-8" tabindex="-1">
              {children}
            </main>
          </div>
        </body>
      </html>
    </>
  );
}
