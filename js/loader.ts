// Finds the addon's binary, and says what to do when there is none that fits.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { addonFileName, platformName, RELEASED_PLATFORMS } from './platform.js';
import { VERSION } from './version.js';

const OVERRIDE = 'WEBUI_NODE_ADDON';

interface Attempt {
  where: string;
  outcome: 'missing' | 'broken' | 'mismatched';
  reason: string;
  cause?: unknown;
}

function override(): string | undefined {
  try {
    return process.env[OVERRIDE] || undefined;
  } catch {
    // Deno may not be allowed to read the environment.
    return undefined;
  }
}

/** The places to try. A binary that the user names is never passed over for another. */
function candidates(): string[] {
  const named = override();
  if (named) return [resolve(named)];
  const own = import.meta.url ? [fileURLToPath(new URL(`../${addonFileName()}`, import.meta.url))] : [];
  return [...own, `@webui/node-${platformName()}`];
}

function attempt(where: string): Attempt | { exports: unknown } {
  try {
    // A CommonJS bundle has no `import.meta.url`.
    const exports = createRequire(import.meta.url || resolve('index.js'))(where);
    const version: unknown = exports?.version?.();
    if (version === VERSION) return { exports };
    const reason = typeof version === 'string' ? `it is version ${version}` : 'it is not this addon';
    return { where, outcome: 'mismatched', reason };
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code?.endsWith('MODULE_NOT_FOUND')) return { where, outcome: 'missing', reason: 'not found' };
    return { where, outcome: 'broken', reason: String(message).replace(/\s*\n\s*/g, ' '), cause };
  }
}

function helpFor(attempts: Attempt[]): string[] {
  const has = (outcome: Attempt['outcome']) => attempts.some((each) => each.outcome === outcome);
  const build = 'install from the git URL on this machine, or run `npm run build` in a clone; both need Rust';
  if (override()) return [`set ${OVERRIDE} to a ${addonFileName()} of version ${VERSION}, or unset it`];
  if (has('mismatched')) return ['remove node_modules and install again, or in a clone run `npm run build`'];
  if (has('broken')) {
    return process.versions.deno ? ['run Deno with --allow-ffi and --allow-read', build] : [build];
  }
  const bundled = 'in a bundle, keep the package external, as with --external:@webui/node';
  if (!RELEASED_PLATFORMS.includes(platformName())) return [build, bundled];
  return [build, 'do not copy node_modules from another platform, or leave out optional dependencies', bundled];
}

/** The exports of the first binary that loads, and is of this package's version. */
export function loadAddon(): unknown {
  const attempts: Attempt[] = [];
  for (const where of candidates()) {
    const result = attempt(where);
    if ('exports' in result) return result.exports;
    attempts.push(result);
  }
  const lines = [
    `@webui/node ${VERSION} cannot load its addon for ${platformName()}`,
    ...attempts.map(({ where, reason }) => `  tried ${where}: ${reason}`),
    ...helpFor(attempts).map((help) => `help: ${help}`),
  ];
  const cause = attempts.find((each) => each.cause)?.cause;
  throw Object.assign(new Error(lines.join('\n'), cause ? { cause } : {}), { code: 'WEBUI_NO_ADDON' });
}
