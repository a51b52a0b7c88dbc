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

/** All but the plain engine, which is only a reference for tests, and awaits each helper's promise in turn. */
export const usersPaths = Object.keys(paths).filter((name) => paths[name].engine);

/** Awaits `run`, whose renders take the path of this name. Nothing else may render meanwhile. */
export async function onPath(name, run) {
  const before = { ...shortcuts };
  Object.assign(shortcuts, paths[name]);
  try {
    return await run();
  } finally {
    Object.assign(shortcuts, before);
  }
}

/** Awaits `run` once on each path. A failure names the path. */
export async function onEachPath(run, names = Object.keys(paths)) {
  for (const name of names) {
    try {
      await onPath(name, run);
    } catch (cause) {
      throw new Error(`it failed with ${name}: ${cause?.message}`, { cause });
    }
  }
}
