// What the worker takes from crates/webui-wasm/pkg, so that the types can be checked before that is built.
declare module 'webui-wasm' {
  export default function init(): Promise<unknown>;
  export function build_and_render(
    files: Record<string, string>,
    stateJson: string,
    entry: string,
    options: { requestPath: string },
  ): string;
}
