// Builds one view of a folder whose other views may have dashed names, as components do.
import type { BuildOptions, Diagnostic, Protocol } from '../../index.js';
import { buildSync } from '../build.js';
import { WebUIError } from '../error.js';
import { inspect } from '../protocol.js';

/** The part of an inspected protocol that holds its markup. */
interface Inspected {
  templates: { blocks: { nodes: { kind: { text?: string; tag?: { name: string } } | null }[] }[] }[];
}

/** The names of the elements that a protocol writes as they are. */
function plainTagsIn(protocol: Protocol): string[] {
  const nodes = (inspect(protocol) as Inspected).templates.flatMap(({ blocks }) =>
    blocks.flatMap(({ nodes }) => nodes),
  );
  const markup = nodes.map(({ kind }) => (kind?.tag ? `<${kind.tag.name}` : kind?.text)).join(' ');
  return markup.toLowerCase().match(/(?<=<)[^\s/<>]+/g) ?? [];
}

/** The name that several files have, if that is the problem. */
function sharedName({ code, message, file = '' }: Diagnostic): string[] {
  const name = /([^/]+)\.html$/.exec(file)?.[1];
  return name && code === 'duplicate-component' && message.includes(`<${name.toLowerCase()}>`) ? [name] : [];
}

/** Files that share a dashed name are views, and so are built as entries, unless something uses their tag. */
export function buildView(options: BuildOptions, entry: string): Protocol {
  try {
    return buildSync({ ...options, entry }).protocol;
  } catch (error) {
    const names = error instanceof WebUIError ? error.diagnostics.flatMap(sharedName) : [];
    if (names.length === 0) throw error;
    const { protocol } = buildSync({ ...options, entry: [entry, ...names.map((name) => `**/${name}.html`)] });
    const tags = plainTagsIn(protocol);
    if (names.some((name) => tags.includes(name.toLowerCase()))) throw error;
    return protocol;
  }
}
