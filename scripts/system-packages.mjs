import { findOnPath, run } from './process.mjs';

/** Installs Debian packages where that needs no password, and tells whether it did. */
export function installSystemPackages(...names) {
  if (process.getuid?.() !== 0 || !findOnPath('apt-get')) return false;
  console.log(`Installing ${names.join(', ')} with apt-get...`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  // One unreachable source fails the update, while the others may still have the package.
  run('apt-get', ['update', '-qq'], { env });
  return run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names], { env });
}
