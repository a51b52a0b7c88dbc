/** A map of file names to text, or the text of `index.html`. */
export type Files = string | Record<string, string>;

/** The built-in plugins. `fast` is `fast-v2`. */
export type PluginName = 'webui' | 'fast-v3' | 'fast-v2' | 'fast';

/** The options of Node's `compile`, without `helpers`. */
export interface CompileOptions {
  entry?: string | readonly string[] | undefined;
  css?: 'link' | 'style' | 'module' | undefined;
  dom?: 'shadow' | 'light' | undefined;
  minify?: boolean | undefined;
  plugin?: PluginName | undefined;
  theme?: Record<string, Record<string, string | number>> | undefined;
}

/** The options of Node's `render` that JSON can hold. */
export interface RenderOptions {
  entry?: string | undefined;
  requestPath?: string | undefined;
  fragment?: string | undefined;
  plugin?: PluginName | undefined;
  expose?: readonly string[] | 'all' | undefined;
  nonce?: string | undefined;
  strict?: boolean | undefined;
  order?: 'ready' | 'document' | undefined;
  chunkSize?: number | undefined;
  offload?: 'auto' | 'always' | 'never' | undefined;
}

/** One problem: what went wrong, where, and what to do. Lines and columns count from 1, in characters. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  code: string;
  message: string;
  help: string;
  file?: string;
  line?: number;
  column?: number;
  excerpt?: string;
}

/** What the functions throw. It has the fields of its first diagnostic. */
export interface WebUIError extends Error, Pick<Diagnostic, 'code' | 'help' | 'file' | 'line' | 'column'> {
  name: 'WebUIError';
  diagnostics: Diagnostic[];
  /** Every problem as text for a terminal. */
  report: string;
}
