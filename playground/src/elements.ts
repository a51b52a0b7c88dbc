// Finds and makes the page's elements.
import type { Problem } from './engine.js';

/** The element of this id, which must be of this class. */
export function find<Type extends HTMLElement>(id: string, type: new () => Type): Type {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${type.name} #${id}`);
}

function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, ...children: (Node | string)[]) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** Fills a tab list. The arrow keys move between its tabs. */
export function showTabs(list: HTMLElement, names: string[], selected: string, select: (name: string) => void) {
  const hadFocus = list.contains(document.activeElement);
  const tabs = names.map((name, index) => {
    const tab = make('button', name);
    Object.assign(tab, { role: 'tab', ariaSelected: String(name === selected), tabIndex: name === selected ? 0 : -1 });
    tab.onclick = () => select(name);
    tab.onkeydown = ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (step) select(names.at((index + step) % names.length) ?? name);
    };
    return tab;
  });
  list.replaceChildren(...tabs);
  const current = tabs[names.indexOf(selected)];
  current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  if (hadFocus) current?.focus();
}

/** A problem, as a button that leads to its place. */
export function problemButton(problem: Problem, visit: () => void): HTMLElement {
  const { code, message, help, file, line, column } = problem;
  const heading = make('code', file ? `${code} · ${file}:${line}:${column}` : code);
  return Object.assign(make('button', heading, make('strong', message), make('span', help)), { onclick: visit });
}
