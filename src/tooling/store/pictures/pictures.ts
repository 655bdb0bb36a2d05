import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { addressOf } from '../../../settings/paths.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import type { NamedFile } from '../named-files.js';
import { ICON, type Sources } from '../public-files.js';
import { type Copies, type Copy, loadSharp, resize, type Sharp } from './resize.js';

/** Inside this package, so that it is never in the seller's way, and goes when the package is upgraded. */
const CACHE_DIR = join(PACKAGE_ROOT, '.cache/pictures');
/** Raise this when `resize` makes other copies, because a clone keeps its cache. */
const VERSION = 4;

interface Entry {
  stamp: string;
  copies: Copies;
}

function read(entryFile: string): Entry | undefined {
  try {
    return deserialize(readFileSync(entryFile));
  } catch {
    return undefined;
  }
}

function write(entryFile: string, entry: Entry): void {
  try {
    mkdirSync(CACHE_DIR, { recursive: true });
    // Renamed into place, as another build may be reading it.
    const partial = `${entryFile}.${randomUUID()}`;
    writeFileSync(partial, serialize(entry));
    renameSync(partial, entryFile);
  } catch {
    // Where the package cannot be written to, each build resizes again.
  }
}

/** Resizes a file only if it has changed. It goes by size and times, as reading 200 photos is slow in itself. */
async function cachedCopies(sharp: Sharp, file: string): Promise<Copies> {
  const { size, mtimeMs, ctimeMs } = statSync(file);
  const stamp = [VERSION, size, mtimeMs, ctimeMs].join();
  const entryFile = join(CACHE_DIR, createHash('sha256').update(file).digest('hex'));
  const cached = read(entryFile);
  if (cached?.stamp === stamp) return cached.copies;
  const copies = await resize(sharp, file);
  write(entryFile, { stamp, copies });
  return copies;
}

const TEXT_FILE = /\.(html?|css|m?js|json|svg|xml)$/i;

/** By path inside the app. It has none without sharp, and none of a file that sharp cannot read. */
export async function copiesOfPictures(named: NamedFile[], sources: Sources): Promise<Map<string, Copies>> {
  const paths = new Set(named.filter(({ use }) => use === 'picture').map(({ path }) => path));
  const sharp = paths.size > 0 ? await loadSharp() : undefined;
  const made = await Promise.all(
    [...paths].map(async (path) => {
      const source = sources.get(path);
      const copies = sharp && source && (await cachedCopies(sharp, source).catch(() => undefined));
      return copies ? [[path, copies] as const] : [];
    }),
  );
  return new Map(made.flat());
}

/** Large originals that have both copies, and that no other setting and no page, style or script in public/ names. */
function unusedOriginals(copies: Map<string, Copies>, named: NamedFile[], sources: Sources): string[] {
  const kept = [ICON, ...named.filter(({ use }) => use !== 'picture').map(({ path }) => path)];
  const replaced = [...copies].filter(
    ([path, { backdrop, keepsOriginal }]) => backdrop && !keepsOriginal && !kept.includes(path),
  );
  if (replaced.length === 0) return [];
  const texts = [...sources].filter(([path]) => TEXT_FILE.test(path)).map(([, file]) => readFileSync(file));
  const isMentioned = (name: string): boolean =>
    [name, encodeURI(name), addressOf(name)].some((form) => texts.some((text) => text.includes(form)));
  return replaced.map(([path]) => path).filter((path) => !isMentioned(posix.basename(path)));
}

export interface PreparedPictures {
  /** The addresses to draw, by each value that a product's `image` can have on the TV. */
  addresses: Record<string, { tile: string; backdrop: string; whole: boolean }>;
  /** The copies, by path inside the app. */
  files: Map<string, Buffer>;
  /** Paths that need not ship. */
  unused: string[];
}

export async function preparePictures(named: NamedFile[], sources: Sources): Promise<PreparedPictures> {
  const copies = await copiesOfPictures(named, sources);
  const files = new Map<string, Buffer>();
  function place(original: string, copy: Copy | undefined): string {
    if (!copy) return addressOf(original);
    const name = posix.parse(original).name.replace(/\W+/g, '_').slice(0, 40);
    const hash = createHash('sha256').update(copy.content).digest('hex').slice(0, 12);
    const path = `resized/${name}-${hash}.${copy.extension}`;
    files.set(path, copy.content);
    return path;
  }
  const pictures = named
    .filter(({ use }) => use === 'picture')
    .map(({ value, path }) => {
      const { tile, backdrop, whole = false } = copies.get(path) ?? {};
      return { value, path, drawn: { tile: place(path, tile), backdrop: place(path, backdrop), whole } };
    });
  // A server sends the setting as it was typed. The app's own settings have the file's address.
  const addresses = Object.fromEntries([
    ...pictures.map(({ value, drawn }) => [value, drawn]),
    ...pictures.map(({ path, drawn }) => [addressOf(path), drawn]),
  ]);
  return { addresses, files, unused: unusedOriginals(copies, named, sources) };
}
