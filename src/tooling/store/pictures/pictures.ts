import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { addressOf } from '../../../settings/paths.js';
import type { NamedFile } from '../named-files.js';
import { ICON, type Sources } from '../public-files.js';
import { cachedCopies } from './cache.js';
import { type Copies, type Copy, loadSharp } from './resize.js';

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
