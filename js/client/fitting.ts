// Makes new DOM for a condition or a loop, where the parser would have put it had it been in the page from the start.
import { unclobbered } from './clobbering.js';
import type { Scope } from './scope.js';
import { findMarkers, type Markers, parse, type Span } from './spans.js';

/** What the parser makes of one tag directly after another: that tag, the one that it implies, or nothing inside. */
function childAfter(parent: Element, tag: string): string | undefined {
  const probe = parse(`<${unclobbered(parent).localName}><${tag}>`, parent);
  return probe.firstElementChild?.firstElementChild?.localName;
}

/** Parses HTML for a span. Rows get their `<tbody>`, and what would have ended the element around it tangles the DOM. */
export function parseFor(span: Span, html: string, { owner }: Scope): [DocumentFragment, Markers] {
  const parent = span.end.parentElement;
  const fragment = parse(html, parent);
  const markers = findMarkers(fragment);
  const tag = unclobbered(fragment.firstElementChild)?.localName;
  const found = parent && tag ? childAfter(parent, tag) : tag;
  if (tag === 'tr' && found === 'tbody') {
    const body = parse('<tbody>').firstChild as Element;
    span.start.before(body);
    body.append(...span.nodes);
  } else {
    owner.isTangled ||= markers.isTangled || found !== tag;
  }
  return [fragment, markers];
}
