// The paths that a render can take through the package, for tests that compare them.
import { shortcuts } from '../../dist/shortcuts.js';

/** Which shortcuts each path uses. The first is what users get. */
export const paths = {
  'generated code': { tracer: true, packers: true, wholePage: true, engine: true },
  'generated code, in a session': { tracer: true, packers: true, wholePage: false, engine: true },
  'generated packers alone': { tracer: false, packers: true, wholePage: false, engine: true },
  'no generated code': { tracer: false, packers: false, wholePage: false, engine: true },
  'the plain engine': { tracer: false, packers: false, wholePage: false, engine: false },
};

/** Calls `start`, so that the renders which it starts take the path of this name. */
export function onPath(name, start) {
  const before = { ...shortcuts };
  Object.assign(shortcuts, paths[name]);
  try {
    return start();
  } finally {
    Object.assign(shortcuts, before);
  }
}
