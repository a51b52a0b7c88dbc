// Finds the markers in a component's DOM, and changes what stands between them.
import { unclobbered } from './clobbering.js';
import { type Id, templateOf } from './template.js';

/** The markers directly inside a component, a branch or an item. */
export class Markers {
  /** By id, in document order. A template that is included twice has each of its ids twice. */
  readonly spans: Record<string, Span[]> = {};
  readonly elements: Record<string, Element[]> = {};
  /** Set on the outermost when a span starts in one element and ends in another. */
  isTangled = false;

  takeSpan(id: Id): Span | undefined {
    return this.spans[`${id}`]?.shift();
  }

  takeElement(id: Id): Element | undefined {
    return this.elements[`${id}`]?.shift();
  }
}

/** What stands between two marker comments. */
export class Span extends Markers {
  readonly start: Comment;
  end: Comment;

  constructor(start: Comment) {
    super();
    this.start = start;
    this.end = start;
  }

  /** The nodes between the markers. */
  get contents(): ChildNode[] {
    const nodes = [];
    for (let node = this.start.nextSibling; node && node !== this.end; node = unclobbered(node).nextSibling)
      nodes.push(node);
    return nodes;
  }

  /** The same, with the markers. */
  get nodes(): ChildNode[] {
    return [this.start, ...this.contents, this.end];
  }

  clear(): void {
    for (const node of this.contents) unclobbered(node).remove();
  }
}

const isBlank = (node: Node) => node instanceof Comment || (node instanceof Text && node.data.trim() === '');

function following(node: ChildNode): ChildNode[] {
  const siblings = [...(unclobbered(node.parentNode)?.childNodes ?? [])];
  return siblings.slice(siblings.indexOf(node));
}

/** Where tags are left out, the parser gives two markers different parents. Gives false if that cannot be mended. */
function align({ start, end }: Span): boolean {
  while (start.parentNode !== end.parentNode) {
    const inner = unclobbered(end.parentNode as Element | null);
    if (!inner || inner.contains(start)) return false;
    if (inner.localName === 'tbody' && inner.parentNode === start.parentNode) {
      const before = following(start);
      inner.prepend(...before.slice(0, before.indexOf(inner)));
    } else if (following(end).every(isBlank)) {
      inner.after(...following(end));
    } else {
      return false;
    }
  }
  return true;
}

/** Reads the markers under a root, but not those of the components in it. */
export function findMarkers(root: ParentNode): Markers {
  const outermost = new Markers();
  const open: Span[] = [];
  const closed: Span[] = [];
  const visit = (parent: ParentNode) => {
    for (let node = unclobbered(parent).firstChild; node; node = unclobbered(node).nextSibling) {
      const { spans, elements } = open.at(-1) ?? outermost;
      if (node instanceof Element) {
        const id = unclobbered(node).getAttribute('data-w');
        if (id !== null) add(elements, id, node);
        if (!templateOf(unclobbered(node).localName)?.light) visit(node);
      } else if (node instanceof Comment && /^\[\d*$/.test(node.data)) {
        open.push(add(spans, node.data.slice(1), new Span(node)));
      } else if (node instanceof Comment && node.data === ']' && open.length > 0) {
        closed.push(Object.assign(open.pop() as Span, { end: node }));
      }
    }
  };
  visit(root);
  outermost.isTangled = !closed.every(align);
  return outermost;
}

function add<Item>(lists: Record<string, Item[]>, id: string, item: Item): Item {
  lists[id] ??= [];
  lists[id].push(item);
  return item;
}

/** Parses HTML that is to stand inside `parent`. No element in it is upgraded until it is inserted. */
export function parse(html: string, parent?: Node | null): DocumentFragment {
  const context = unclobbered(parent as Element | null | undefined);
  const namespace = context?.localName === 'foreignObject' ? '' : context?.namespaceURI;
  const wrapper = /svg|Math/.exec(namespace ?? '')?.[0];
  const template = unclobbered(document).createElement('template');
  template.innerHTML = wrapper ? `<${wrapper}>${html}` : html;
  const fragment = new DocumentFragment();
  fragment.append(...((wrapper ? template.content.firstChild : template.content) as Node).childNodes);
  return fragment;
}
