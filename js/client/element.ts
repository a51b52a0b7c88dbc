// The base class of components that have code.
import { unclobbered } from './clobbering.js';
import { Instance } from './instance.js';
import { adoptPage, adoptTree } from './page.js';
import { templateOf } from './template.js';

const Base = globalThis.HTMLElement ?? Object;

const parentOf = (node: Node) => (node instanceof ShadowRoot ? node.host : unclobbered(node).parentNode);

/** The outermost component at or around an element that has not been adopted, as after a script inserted HTML. */
function outermostUnadopted(element: HTMLElement): HTMLElement {
  let outermost = element;
  for (let node: Node | null = element; node; node = parentOf(node)) {
    if (node instanceof HTMLElement && templateOf(unclobbered(node).localName) && !Instance.of(node)) outermost = node;
  }
  return outermost;
}

function connect(element: HTMLElement): void {
  adoptPage(() => {
    if (!Instance.of(element)) adoptTree(outermostUnadopted(element));
    Instance.of(element)?.setAccessors();
  });
}

/** The properties are reactive before a class's `connectedCallback` runs, whether or not that calls `super`. */
function defineElement(tag: string, subclass: typeof WebUIElement): void {
  const { connectedCallback } = subclass.prototype;
  subclass.prototype.connectedCallback = function () {
    connect(this);
    connectedCallback.call(this);
  };
  globalThis.customElements?.define(tag, subclass);
}

/** A custom element whose template is kept up to date with its properties. */
export class WebUIElement extends Base {
  static define(tag: string): void {
    // biome-ignore lint/complexity/noThisInStatic: it is the subclass that is defined
    defineElement(tag, this);
  }

  constructor() {
    super();
    const instance = Instance.of(this);
    instance?.clearAccessors();
    // A subclass that is not registered by `define` may have a `connectedCallback` that does not call this one's.
    queueMicrotask(() => instance?.setAccessors());
  }

  connectedCallback(): void {
    connect(this);
  }

  disconnectedCallback(): void {}

  update(): void {
    Instance.of(this)?.refresh();
  }
}
