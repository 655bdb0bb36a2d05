// Bundles the browser code into lib/web: `node scripts/build-web.mjs [BUNDLE...]`.
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import lockfile from 'proper-lockfile';
import { bundledLicenses } from './licenses.mjs';
import { fail, ROOT } from './process.mjs';

const BUNDLES = ['app', 'sandbox', 'preview', 'tizen-checkout', 'tizen-checkout-ui', 'ui-module'];
const OUT = join(ROOT, 'lib/web');
const WORK = join(ROOT, '.cache/web');
const NODE_ONLY = /^src[\\/](cli|server|settings|tooling|vite)[\\/]/;

function hashOfSources() {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true })
    .map((path) => join('src', path))
    .filter((path) => !NODE_ONLY.test(path) && statSync(join(ROOT, path)).isFile());
  const hash = createHash('sha256');
  for (const path of [
    ...sources.sort(),
    'vite.config.ts',
    'src/tooling/bigint.ts',
    'scripts/licenses.mjs',
    'tsconfig.json',
    'package-lock.json',
  ]) {
    hash.update(`${path}\0`).update(readFileSync(join(ROOT, path)));
  }
  return hash.digest('hex');
}

const stampOf = (name) => JSON.parse(readFileSync(join(WORK, `${name}.json`), 'utf8'));

function isCurrent(name, hash) {
  try {
    const stamp = stampOf(name);
    return stamp.hash === hash && stamp.files.every((file) => existsSync(join(OUT, file)));
  } catch {
    return false;
  }
}

async function bundle(name, hash) {
  process.env.NODE_ENV = 'production';
  const { build } = await import('vite');
  const { output } = await build({
    root: ROOT,
    mode: name,
    logLevel: 'warn',
    plugins: [bundledLicenses(`${name}.licenses.json`)],
    build: { write: false },
  });
  for (const file of output) {
    // Renamed into place, so that another process never reads half a file.
    writeFileSync(join(WORK, file.fileName), file.code ?? file.source);
    renameSync(join(WORK, file.fileName), join(OUT, file.fileName));
  }
  const files = output.map((file) => file.fileName);
  writeFileSync(join(WORK, `${name}.json`), JSON.stringify({ hash, files }));
}

async function bundleWhatChanged(names) {
  const before = hashOfSources();
  if (names.every((name) => isCurrent(name, before))) return;
  mkdirSync(OUT, { recursive: true });
  mkdirSync(WORK, { recursive: true });
  // A build can hold the event loop for seconds, and must not be taken for a dead one.
  const release = await lockfile.lock(WORK, {
    stale: 30_000,
    retries: { retries: 1500, factor: 1, minTimeout: 200 },
  });
  try {
    const hash = hashOfSources();
    for (const name of names) if (!isCurrent(name, hash)) await bundle(name, hash);
  } finally {
    await release();
  }
}

/** What an earlier version of the sources left behind would otherwise be published. */
function removeLeftovers() {
  const current = BUNDLES.flatMap((name) => stampOf(name).files);
  for (const file of readdirSync(OUT)) {
    if (!current.includes(file)) rmSync(join(OUT, file), { recursive: true, force: true });
  }
}

const asked = process.argv.slice(2);
await bundleWhatChanged(asked.length > 0 ? asked : BUNDLES).catch((error) => fail(error.message));
if (asked.length === 0) removeLeftovers();
