// Moves a boundary's late content into the place of its fallback. It is sent once a page, with its
// lines joined, so every statement ends in a semicolon and comments have lines of their own.
{
  const marks = new Map();
  // Finds the comments that start each fallback and each late content, also in open shadow roots.
  const survey = (root) => {
    const open = [];
    const walker = document.createTreeWalker(root, 129);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (node.shadowRoot) survey(node.shadowRoot);
      if (node.nodeType !== 8) continue;
      if (/^w[bl]:/.test(node.data)) marks.set(node.data, node);
      if (node.data.startsWith('wb:')) open.push(node);
      if (node.data === '/wb' && open.length) open.pop().end = node;
    }
  };
  const find = (name) => {
    if (!marks.has(name)) survey(document);
    const mark = marks.get(name);
    marks.delete(name);
    return mark;
  };
  // Rows written directly in a table belong in the body that the parser would have made for them.
  const intoTableBody = (start) => {
    const table = start.parentNode;
    const before = start.previousElementSibling;
    const body = before?.tagName === 'TBODY' ? before : start.nextElementSibling;
    if (body?.tagName !== 'TBODY') table.insertBefore(document.createElement('tbody'), start).append(start);
    else if (body === before) body.append(start);
    else body.prepend(start);
  };
  self.__webuiFill = (id, isWrapped) => {
    // A script in a shadow root is not told where it stands.
    const mark = document.currentScript?.previousSibling.previousSibling ?? find(`wl:${id}`);
    const template = mark.nextSibling;
    const content = isWrapped ? template.content.firstChild : template.content;
    for (const node of [template.nextSibling, template, mark]) node.remove();
    const start = find(`wb:${id}`);
    if (!start?.end?.isConnected) return;
    // Where the fallback left out an end tag, the closing mark stands inside its last element.
    let last = start.end;
    while (last.parentNode && last.parentNode !== start.parentNode) last = last.parentNode;
    if (!last.parentNode || last.tagName === 'TBODY') last = start.end;
    const range = new Range();
    range.setStartAfter(start);
    range.setEndAfter(last);
    range.deleteContents();
    const first = content.firstElementChild?.tagName;
    if (first === 'TR' && start.parentNode.tagName === 'TABLE') intoTableBody(start);
    const sibling = /^(LI|OPTION|TR|TD|DT|DD|P)$/.test(first) && start.parentNode.tagName === first;
    if (sibling) start.parentNode.after(start);
    const nodes = new Range();
    nodes.selectNodeContents(content);
    start.replaceWith(nodes.extractContents());
  };
}
