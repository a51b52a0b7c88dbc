// The conformance cases in a form that every binding takes, and what Node makes of each.
import { compile, renderToBuffer } from '@webui/node';
import { caseFiles } from '../../conformance/check.js';

/** The fields of an error that every binding must agree on. */
export const placeOf = ({ code, file, line, column }) => ({ code, file, line, column });

function onNode({ files, compile: compileOptions, state, render }) {
  let protocol;
  try {
    protocol = compile(files, compileOptions);
    return { protocol, expected: { page: renderToBuffer(protocol, state, render) } };
  } catch (error) {
    return { protocol, expected: { error: placeOf(error) } };
  }
}

/** A case about matching is rendered at each of its paths. */
function rendersOf({ render = {}, match }) {
  const plain = match ? Object.keys(match).map((requestPath) => ({ requestPath })) : [render];
  return plain.flatMap((options) => [options, { ...options, plugin: 'webui', nonce: 'n', chunkSize: 16 }]);
}

/** Each has a `protocol` unless it fails to compile, and has `expected.page` or `expected.error`. */
export const cases = caseFiles.flatMap(([file, all]) =>
  all.flatMap((testCase) =>
    rendersOf(testCase).map((render) => {
      const files = typeof testCase.files === 'string' ? { 'index.html': testCase.files } : testCase.files;
      const state = testCase.stateJson ?? JSON.stringify(testCase.state ?? {});
      const input = { files, compile: testCase.compile ?? {}, state, render };
      return { name: `${file}: ${testCase.name} ${JSON.stringify(render)}`, input, ...onNode(input) };
    }),
  ),
);
