// Installs the development dependencies when they are missing or differ from package-lock.json.
// This is the one script in plain JavaScript, because it runs before tsx is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

/**
 * @param {string} lockfile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(lockfile) {
  const file = new URL(lockfile, root);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}

function isUpToDate() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(([path, wanted]) => {
    const isProject = path === '';
    const isForAnotherPlatform = wanted.optional && !installed[path];
    return isProject || isForAnotherPlatform || installed[path]?.version === wanted.version;
  });
}

if (!isUpToDate()) {
  console.log('Installing dependencies');
  // npm is a batch file on Windows, which only a shell can start.
  const { status } = spawnSync('npm install --no-save --include=dev', { cwd: root, shell: true, stdio: 'inherit' });
  process.exitCode = status ?? 1;
}
