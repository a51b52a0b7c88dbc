// What is being edited, and the link that carries it.

/** The page that is rendered. */
export const ENTRY = 'index.html';
/** The file that holds the state. */
export const STATE = 'state.json';

/** The files always include the entry and the state. */
export interface Project {
  files: Record<string, string>;
  requestPath: string;
}

/** The part of a link after `#`, which a browser never sends to the server. */
export async function toFragment(project: Project): Promise<string> {
  const packed = new Blob([JSON.stringify(project)]).stream().pipeThrough(new CompressionStream('deflate-raw'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Gives `undefined` for a link that was cut short, or is not one of ours. */
export async function fromFragment(fragment: string): Promise<Project | undefined> {
  try {
    const binary = atob(fragment.replaceAll('-', '+').replaceAll('_', '/'));
    const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]).stream();
    const { files, requestPath } = await new Response(
      packed.pipeThrough(new DecompressionStream('deflate-raw')),
    ).json();
    const texts: unknown[] = [requestPath, files[ENTRY], files[STATE], ...Object.values(files)];
    return texts.every((text) => typeof text === 'string') ? { files, requestPath } : undefined;
  } catch {
    return undefined;
  }
}
