// Gives shadow roots their module styles, in browsers that ignore `shadowrootadoptedstylesheets`.
// It is sent with its lines joined, so every statement ends in a semicolon and comments have lines of their own.
{
  const sheets = new Map();
  // The parser adds a host before its shadow root, and a script may define its class much later.
  const rootless = new Set();
  const sheetOf = (tag) => sheets.get(tag) ?? sheets.set(tag, new CSSStyleSheet()).get(tag);
  const visit = (element) => {
    const { localName: tag, shadowRoot: root } = element;
    if (tag === 'style' && element.type === 'module') {
      sheetOf(element.getAttribute('specifier')).replaceSync(element.textContent);
      // In its host it would fill the default slot, and would go when the host does.
      const host = element.parentNode;
      const isWhole = element.nextSibling || host?.shadowRoot || document.readyState !== 'loading';
      if (isWhole && host !== document.head) document.head.append(element);
    }
    if (!tag.includes('-')) return;
    if (!root) return rootless.add(element);
    rootless.delete(element);
    if (element.firstChild?.localName === 'style') visit(element.firstChild);
    if (!root.adoptedStyleSheets.includes(sheetOf(tag))) root.adoptedStyleSheets.unshift(sheetOf(tag));
    watch(root);
  };
  const visitAll = (parent) => parent.querySelectorAll('*').forEach(visit);
  const retry = () => {
    const isLoading = document.readyState === 'loading';
    for (const element of rootless) {
      if (!isLoading) rootless.delete(element);
      if (element.shadowRoot) visit(element);
      else if (!isLoading)
        customElements.whenDefined(element.localName).then(() => element.shadowRoot && visit(element));
    }
  };
  const observer = new MutationObserver((changes) => {
    for (const change of changes) {
      if (change.target.localName === 'style') visit(change.target);
      for (const node of change.addedNodes) {
        if (node.nodeType === 1) visit(node);
        if (node.nodeType === 1) visitAll(node);
      }
    }
    retry();
  });
  const watch = (root) => {
    observer.observe(root, { childList: true, characterData: true, subtree: true });
    visitAll(root);
  };
  watch(document);
  document.addEventListener('DOMContentLoaded', () => {
    visitAll(document);
    retry();
  });
}
