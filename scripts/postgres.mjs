import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fail, findOnPath, isProgram } from './process.mjs';
import { installSystemPackages } from './system-packages.mjs';

/** Debian keeps each version's server programs here, off `PATH`. */
const DEBIAN_FOLDER = '/usr/lib/postgresql';

const holdsServer = (folder) =>
  ['initdb', 'postgres'].every((name) =>
    isProgram(join(folder, process.platform === 'win32' ? `${name}.exe` : name)),
  );

/** The folder of `initdb` and `postgres`: POSTGRES_BIN, else one on PATH, else Debian's newest. */
export function findPostgres() {
  if (process.env.POSTGRES_BIN) return process.env.POSTGRES_BIN;
  const onPath = findOnPath('initdb');
  const versions = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER).sort((a, b) => b - a) : [];
  return [
    ...(onPath ? [dirname(realpathSync(onPath))] : []),
    ...versions.map((version) => join(DEBIAN_FOLDER, version, 'bin')),
  ].find(holdsServer);
}

export function ensurePostgres() {
  const chosen = process.env.POSTGRES_BIN;
  if (chosen && !holdsServer(chosen)) fail(`POSTGRES_BIN is ${chosen}, which lacks initdb or postgres.`);
  if (!findPostgres()) installSystemPackages('postgresql');
  if (findPostgres()) return;
  const advice =
    'The tests of the server need Postgres 15 or later. On Debian: sudo apt-get install postgresql. ' +
    'Elsewhere, put initdb on PATH, or set POSTGRES_BIN to its folder.';
  if (process.env.CI) fail(advice);
  console.warn(`${advice}\nThe tests on Postgres will be skipped.`);
}
