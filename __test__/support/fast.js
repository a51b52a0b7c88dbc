// Lets the real FAST packages hydrate a page, and reports what they did to its nodes.
import { bundle, documentOf, runScript, serveSite } from './sites.js';

// `<x-app>` starts from the page's state, and its `change` applies what the test left in `window.next`.
const elements = `
  const state = JSON.parse(document.getElementById('webui-state').textContent);
  const tags = [...document.querySelectorAll('f-template')].map((template) => template.getAttribute('name'));
  function classOf(tag) {
    class Element extends FASTElement {
      constructor() {
        super();
        if (tag === 'x-app') Object.assign(this, state);
      }
      change() { Object.assign(this, window.next); }
      note(...values) { window.noted = values.map((value) => value instanceof Event ? value.type : value); }
    }
    for (const name of tag === 'x-app' ? Object.keys(state) : ['user']) observable(Element.prototype, name);
    return Element;
  }
  window.settled = () => Updates.next();`;

const clients = {
  'fast-v3': `
    import { FASTElement, observable, Updates } from 'fast-element-3';
    import { attributeMap } from 'fast-element-3/attribute-map.js';
    import { declarativeTemplate } from 'fast-element-3/declarative.js';
    import { enableHydration } from 'fast-element-3/hydration.js';
    ${elements}
    window.hydrated = enableHydration().whenHydrated();
    for (const name of tags) classOf(name).define({ name, template: declarativeTemplate() }, [attributeMap()]);`,
  'fast-v2': `
    import { FASTElement, observable, Updates } from '@microsoft/fast-element';
    import { RenderableFASTElement, TemplateElement } from '@microsoft/fast-html';
    ${elements}
    for (const name of tags) {
      RenderableFASTElement(classOf(name)).defineAsync({ name, templateOptions: 'defer-and-hydrate' });
    }
    window.hydrated = new Promise((hydrationComplete) => TemplateElement.config({ hydrationComplete }));
    TemplateElement.options(Object.fromEntries(tags.map((name) => [name, { attributeMap: 'all' }])));
    TemplateElement.define({ name: 'f-template' });`,
};

export const fastPlugins = Object.keys(clients);
const scripts = {};

/** Gives the page `nodes()`: the elements and the text that is not empty in `<x-app>`, through shadow roots. */
function installProbe() {
  const walk = (node) => [node, ...[node.shadowRoot ?? [], ...node.childNodes].flat().flatMap(walk)];
  const counts = (node) => node instanceof Element || (node instanceof Text && node.data !== '');
  window.nodes = () => walk(document.querySelector('x-app')).filter(counts);
  window.before = window.nodes();
}

/** What a visitor could tell of `<x-app>`, in the page or in `html`: its elements and text, without markers. */
export function contentOf(page, html) {
  return page.evaluate((html) => {
    const isMarker = ({ name }) => /^data-fe\b|-hydration$|^nonce$/.test(name);
    function print(node) {
      if (node instanceof Text) return node.data;
      if (node instanceof Comment) return '';
      const inside = [node.shadowRoot ?? [], ...node.childNodes].flat().map(print).join('');
      if (node instanceof ShadowRoot) return `#root(${inside})`;
      const attributes = [...node.attributes].filter((it) => !isMarker(it)).map((it) => ` ${it.name}="${it.value}"`);
      return `<${node.localName}${attributes.sort().join('')}>${inside}</>`;
    }
    return print((html ? Document.parseHTMLUnsafe(html) : document).querySelector('x-app'));
  }, html);
}

/** Opens the server's page of an app whose root is `<x-app>`, with no script run yet, and gives its protocol. */
export async function visit(t, page, { files, state, plugin, buildOptions }) {
  scripts[plugin] ??= bundle(clients[plugin]);
  const site = { files: { 'index.html': documentOf('<x-app></x-app>'), ...files }, state, buildOptions };
  const { url, protocol } = await serveSite(t, { ...site, script: scripts[plugin], options: { plugin } });
  await page.goto(url);
  return protocol;
}

/** Hydrates the page, and resolves with the nodes that FAST took away or added. */
export async function hydrate(page) {
  await page.evaluate(installProbe);
  await runScript(page);
  return page.evaluate(async () => {
    const patience = new Promise((_, reject) => setTimeout(reject, 5000, new Error('FAST never finished hydrating')));
    await Promise.race([window.hydrated, patience]);
    await window.settled();
    const [before, after] = [window.before, window.nodes()];
    const changed = [...before.filter((it) => !after.includes(it)), ...after.filter((it) => !before.includes(it))];
    return changed.map((node) => node.outerHTML ?? node.data);
  });
}

/** Clicks the button whose listener gives `<x-app>` these values. */
export async function changeTo(page, next) {
  await page.evaluate(async (values) => {
    window.next = values;
    document.querySelector('x-app').shadowRoot.getElementById('change').click();
    await window.settled().then(window.settled);
  }, next);
}
