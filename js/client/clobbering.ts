// Reads the DOM's own members where markup can hide them: `<input name="children">` replaces its form's `children`,
// and `<img name="body">` the document's `body`.

/**
 * A node with the members of its class. Use it to read from the document, and from any node that may be a form.
 * The result is only for that: it cannot be written to, compared, or passed to the DOM.
 */
export function unclobbered<Kind extends Node | null | undefined>(node: Kind): Kind {
  if (!(node instanceof HTMLFormElement || node instanceof Document)) return node;
  return new Proxy(node, {
    get(_, name) {
      const member = Reflect.get(Object.getPrototypeOf(node), name, node);
      return typeof member === 'function' ? member.bind(node) : member;
    },
  });
}
