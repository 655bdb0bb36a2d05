import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, ROOT, run } from './process.mjs';

/** Set while a script installs for itself: it runs from source, and need not wait for lib/. */
export const SKIP_PREPARE = 'TIZEN_CHECKOUT_SKIP_PREPARE';

function readJson(...path) {
  return JSON.parse(readFileSync(join(...path), 'utf8'));
}

function installedVersion(folder) {
  try {
    return readJson(folder, 'package.json').version;
  } catch {
    return undefined;
  }
}

/** The lock file's packages that are missing or at another version. An optional one may be for another system. */
export function outdatedPackages(root) {
  return Object.entries(readJson(root, 'package-lock.json').packages)
    .filter(([path, locked]) => {
      if (path === '' || locked.link) return false;
      const version = installedVersion(join(root, path));
      return version === undefined ? !(locked.optional || locked.devOptional) : version !== locked.version;
    })
    .map(([path]) => path);
}

function checkNode() {
  const oldest = readJson(ROOT, 'package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    fail(`This needs Node ${oldest} or later, and this is Node ${process.versions.node}.`);
  }
}

export function ensureDependencies() {
  checkNode();
  if (outdatedPackages(ROOT).length === 0) return;
  console.log('Installing dependencies...');
  // `npm ci` deletes node_modules first, under whatever else is running from it.
  const install = existsSync(join(ROOT, 'node_modules')) ? 'install --no-save' : 'ci';
  // Through a shell, because npm is a batch file on Windows. NODE_ENV=production would leave out the build tools.
  // Under `npm pack --dry-run` or a global install, npm would pass those settings on.
  const flags = '--include=dev --no-audit --no-fund --no-dry-run --no-global';
  const env = { ...process.env, [SKIP_PREPARE]: '1' };
  if (!run(`npm ${install} ${flags}`, [], { shell: true, env })) {
    fail("The dependencies could not be installed. npm's reason is above.");
  }
}
