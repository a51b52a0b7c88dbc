// Moves a boundary's late content into the place of its fallback. It is sent once a page, with its
// lines joined, so every statement ends in a semicolon and comments have lines of their own.
{
  const marks = new Map();
  const commentsIn = (root) => {
    const found = [];
    const walker = document.createTreeWalker(root, 129);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (node.shadowRoot) survey(node.shadowRoot);
      if (node.nodeType === 8 && /^(w[bl]:|\/wb$)/.test(node.data)) found.push(node);
    }
    return found;
  };
  // Finds the comments that start each fallback and each late content, also in open shadow roots.
  const survey = (root) => {
    const open = [];
    for (const node of commentsIn(root)) {
      marks.set(node.data, node);
      if (node.data.startsWith('wb:')) open.push(node);
      if (node.data === '/wb' && open.length) open.pop().end = node;
    }
  };
  const find = (name) => {
    // A fallback that was still arriving at the last survey has no end yet.
    if (!marks.has(name) || (name[1] === 'b' && !marks.get(name).end)) survey(document);
    const mark = marks.get(name);
    marks.delete(name);
    return mark;
  };
  const isBeforeBody = (node) => [document, document.documentElement, document.head].includes(node.parentNode);
  // For a tag, the elements that it would have ended where their end tags are left out.
  const ends = [
    [/^(TBODY|TFOOT)$/, /^(TD|TH|TR|THEAD|TBODY)$/],
    [/^TR$/, /^(TD|TH|TR)$/],
    [/^T[DH]$/, /^T[DH]$/],
    [/^LI$/, /^(LI|P)$/],
    [/^D[TD]$/, /^(DT|DD|P)$/],
    [/^OPTION$/, /^OPTION$/],
    [/^OPTGROUP$/, /^OPT/],
    [/^(P|DIV|[OUD]L|H\d|HR|PRE|FORM|TABLE|NAV|MAIN|ASIDE|ARTICLE|SECTION|HEADER|FOOTER|FIGURE|BLOCKQUOTE)$/, /^P$/],
  ];
  // Rows written directly in a table belong in the body that the parser would have made for them.
  const intoTableBody = (start) => {
    const table = start.parentNode;
    const before = start.previousElementSibling;
    const body = before?.tagName === 'TBODY' ? before : start.nextElementSibling;
    if (body?.tagName !== 'TBODY') table.insertBefore(document.createElement('tbody'), start).append(start);
    else if (body === before) body.append(start);
    else body.prepend(start);
  };
  const place = (start, content) => {
    const first = content.firstElementChild?.tagName;
    // Where <body> is left out, the parser keeps comments outside it until some content opens it.
    const isForHead = /^(META|LINK|TITLE|STYLE|SCRIPT)$/.test(first) && start.end.parentNode === document.head;
    if (isBeforeBody(start) && !isForHead) {
      if (!document.body) return setTimeout(place, 9, start, content);
      document.body.prepend(...commentsIn(document).filter((node) => node.data[1] !== 'l' && isBeforeBody(node)));
    }
    // Where the fallback left out an end tag, the closing mark stands inside its last element.
    let last = start.end;
    // A form's field may be named `contains`.
    while (last.parentNode && !start.contains.call(last.parentNode, start)) last = last.parentNode;
    if (!last.parentNode || last.tagName === 'TBODY') last = start.end;
    const range = new Range();
    range.setStartAfter(start);
    range.setEndAfter(last);
    range.deleteContents();
    const ended = ends.find(([tag]) => tag.test(first))?.[1];
    while (ended?.test(start.parentNode.tagName)) start.parentNode.after(start);
    if (first === 'TR' && start.parentNode.tagName === 'TABLE') intoTableBody(start);
    range.selectNodeContents(content);
    start.replaceWith(range.extractContents());
  };
  self.__webuiFill = (id, isWrapped, isPrimed) => {
    // A script in a shadow root is not told where it stands.
    const mark = document.currentScript?.previousSibling.previousSibling ?? find(`wl:${id}`);
    const template = mark.nextSibling;
    for (const node of [template.nextSibling, template, mark]) node.remove();
    if (isPrimed) template.content.firstChild.remove();
    const start = find(`wb:${id}`);
    if (start?.end?.isConnected) place(start, isWrapped ? template.content.firstChild : template.content);
  };
}
