// Bundles the browser code into lib/web: `node scripts/build-web.mjs [BUNDLE...]`.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import lockfile from 'proper-lockfile';
import { bundledLicenses } from './licenses.mjs';
import { fail, ROOT } from './process.mjs';

const BUNDLES = ['app', 'sandbox', 'preview', 'console', 'tizen-checkout', 'tizen-checkout-ui', 'ui-module'];
const OUT = join(ROOT, 'lib/web');
const WORK = join(ROOT, '.cache/web');
/** What every bundle is made from, beside the files that it imports. */
const SHARED_SOURCES = [
  'vite.config.ts',
  'src/app/files.ts',
  'src/tooling/old-engines.ts',
  'src/ui/text/language.ts',
  'scripts/licenses.mjs',
  'tsconfig.json',
  'package-lock.json',
];

function hashOf(sources) {
  const hash = createHash('sha256');
  for (const path of [...SHARED_SOURCES, ...sources])
    hash.update(`${path}\0`).update(readFileSync(join(ROOT, path)));
  return hash.digest('hex');
}

/** A Vite plugin that adds to `sources` each of our files that the build reads. */
function listSources(sources) {
  return {
    name: 'list-sources',
    generateBundle() {
      const paths = [...this.getWatchFiles(), ...this.getModuleIds()].map((id) =>
        relative(ROOT, id.replace(/\?.*/, '')),
      );
      sources.push(...new Set(paths.filter((path) => path.startsWith(`src${sep}`))));
    },
  };
}

const stampOf = (name) => JSON.parse(readFileSync(join(WORK, `${name}.json`), 'utf8'));

function isCurrent(name) {
  try {
    const stamp = stampOf(name);
    return stamp.hash === hashOf(stamp.sources) && stamp.files.every((file) => existsSync(join(OUT, file)));
  } catch {
    return false;
  }
}

async function bundle(name) {
  process.env.NODE_ENV = 'production';
  const { build } = await import('vite');
  const sources = [];
  const { output } = await build({
    root: ROOT,
    mode: name,
    logLevel: 'warn',
    plugins: [bundledLicenses(`${name}.licenses.json`), listSources(sources)],
    build: { write: false },
  });
  for (const file of output) {
    // Renamed into place, so that another process never reads half a file.
    writeFileSync(join(WORK, file.fileName), file.code ?? file.source);
    renameSync(join(WORK, file.fileName), join(OUT, file.fileName));
  }
  const files = output.map((file) => file.fileName);
  writeFileSync(join(WORK, `${name}.json`), JSON.stringify({ hash: hashOf(sources), sources, files }));
}

async function bundleWhatChanged(names) {
  if (names.every(isCurrent)) return;
  mkdirSync(OUT, { recursive: true });
  mkdirSync(WORK, { recursive: true });
  // A build can hold the event loop for seconds, and must not be taken for a dead one.
  const release = await lockfile.lock(WORK, {
    stale: 30_000,
    retries: { retries: 1500, factor: 1, minTimeout: 200 },
  });
  try {
    for (const name of names) if (!isCurrent(name)) await bundle(name);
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
