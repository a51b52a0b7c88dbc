// Compiles and renders off the page's thread, so that no template can freeze the editor.
import init, { build_and_render } from 'webui-wasm';
import type { Outcome, Problem } from './engine.js';
import { ENTRY, type Project, STATE } from './project.js';

/** The engine gives a place in the state only in its message. */
function placed(problem: Problem): Problem {
  const [, line, column] = /at line (\d+), column (\d+)$/.exec(problem.message) ?? [];
  if (problem.code !== 'invalid-state' || problem.file) return problem;
  return { ...problem, file: STATE, line: Number(line ?? 1), column: Number(column ?? 1) };
}

function outcomeOf({ files: { [STATE]: state = '', ...sources }, requestPath }: Project): Outcome {
  try {
    const start = performance.now();
    const html = build_and_render(sources, state.trim() ? state : '{}', ENTRY, { requestPath });
    return { html, milliseconds: performance.now() - start };
  } catch (error) {
    if (error instanceof Error && 'diagnostics' in error)
      return { problems: (error.diagnostics as Problem[]).map(placed) };
    throw error;
  }
}

const ready = init();
// A rejection would not reach the page, but a reported error does.
self.onmessage = ({ data }: MessageEvent<Project>) => {
  ready
    .then(() => {
      postMessage('started');
      postMessage(outcomeOf(data));
    })
    .catch(reportError);
};
