// Names the addon's binary for this machine, as napi-rs does.
import { readFileSync } from 'node:fs';
import process from 'node:process';

/** Whether the C library is musl. Only there does `ldd` name it. */
function isMusl(): boolean {
  try {
    return readFileSync('/usr/bin/ldd', 'latin1').includes('musl');
  } catch {
    return false;
  }
}

/** The platform, such as `linux-x64-gnu` or `darwin-arm64`. */
export function platformName(): string {
  const name = `${process.platform}-${process.arch}`;
  if (process.platform === 'linux') return `${name}-${isMusl() ? 'musl' : 'gnu'}`;
  return process.platform === 'win32' ? `${name}-msvc` : name;
}

/** The file name of the addon. */
export function addonFileName(): string {
  return `webui.${platformName()}.node`;
}

/** The platforms for which a release has a binary, each with a folder in `npm/`. */
export const RELEASED_PLATFORMS = [
  'darwin-arm64',
  'darwin-x64',
  'linux-arm64-gnu',
  'linux-arm64-musl',
  'linux-x64-gnu',
  'linux-x64-musl',
  'win32-x64-msvc',
];
