import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { PACKAGE_ROOT } from '../../package-root.js';
import { type Copies, resize, type Sharp } from './resize.js';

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
export async function cachedCopies(sharp: Sharp, file: string): Promise<Copies> {
  const { size, mtimeMs, ctimeMs } = statSync(file);
  const stamp = [VERSION, size, mtimeMs, ctimeMs].join();
  const entryFile = join(CACHE_DIR, createHash('sha256').update(file).digest('hex'));
  const cached = read(entryFile);
  if (cached?.stamp === stamp) return cached.copies;
  const copies = await resize(sharp, file);
  write(entryFile, { stamp, copies });
  return copies;
}
