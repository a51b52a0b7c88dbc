// HTML escaping for the hand-written pages.

const SPECIAL = /[&<>"']/;

function entityOf(unit: number): string | undefined {
  switch (unit) {
    case 34:
      return '&quot;';
    case 38:
      return '&amp;';
    case 39:
      return '&#39;';
    case 60:
      return '&lt;';
    case 62:
      return '&gt;';
    default:
      return undefined;
  }
}

/** Most strings need no escaping, and a regular expression is the quickest way to learn that. */
export function text(value: string): string {
  if (!SPECIAL.test(value)) return value;
  let escaped = '';
  let copied = 0;
  for (let index = 0; index < value.length; index++) {
    const entity = entityOf(value.charCodeAt(index));
    if (entity === undefined) continue;
    escaped += value.slice(copied, index) + entity;
    copied = index + 1;
  }
  return escaped + value.slice(copied);
}
