import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { PACKAGE_ROOT } from '../package-root.js';
import { isSecretFile } from '../wgt/secrets.js';
import { startOfFile } from './file-start.js';
import { type NamedFile, publicDirOf } from './named-files.js';

const OUR_PUBLIC = join(PACKAGE_ROOT, 'public');
export const ICON = 'icon.png';
const DEMO_DRAWING = /^(art\/.*|logo)\.svg$/;
const DEMO_PLAYER = 'demo-player/';
const HIDDEN = /(^|\/)\./;

/** Each file on disk, by its path inside the app. Looking a path up here minds its case, as a TV does. */
export type Sources = Map<string, string>;

function filesIn(dir: string): Sources {
  const paths = existsSync(dir) ? readdirSync(dir, { recursive: true, encoding: 'utf8' }) : [];
  const files = paths.sort().map((path) => [path.replaceAll(sep, '/'), join(dir, path)] as const);
  return new Map(files.filter(([path, source]) => !HIDDEN.test(path) && statSync(source).isFile()));
}

function sellersFiles(dir: string): Sources {
  const files = filesIn(dir);
  if (files.size === 0 || realpathSync(dir) !== OUR_PUBLIC) return files;
  // In a clone of this repository the seller's folder is also the demo's.
  for (const path of [...files.keys()]) {
    if (DEMO_DRAWING.test(path) || path.startsWith(DEMO_PLAYER)) files.delete(path);
    if (/^art\/.*\.svg$/.test(path)) files.delete(path.replace(/svg$/, 'webp'));
  }
  return files;
}

/** macOS may store `é` as two characters where the settings have one. */
function find(files: Sources, path: string): string | undefined {
  return files.get(path) ?? files.get(path.normalize('NFD')) ?? files.get(path.normalize('NFC'));
}

export interface PublicFiles {
  sources: Sources;
  missing: NamedFile[];
  /** The paths of certificates, keys and copies of `.env`, which are never meant for viewers. */
  secrets: string[];
}

/** The seller's public/, then ours for the icon and for what the settings name. */
export function findPublicFiles(settingsFile: string, named: NamedFile[]): PublicFiles {
  const ours = filesIn(OUR_PUBLIC);
  const theirs = sellersFiles(publicDirOf(settingsFile));
  const sources: Sources = new Map(theirs);
  const player = [...ours.keys()].filter((path) => path.startsWith(DEMO_PLAYER));
  const opensPlayer = named.some(({ path }) => player.includes(path));
  for (const path of [ICON, ...named.map((file) => file.path), ...(opensPlayer ? player : [])]) {
    const source = find(theirs, path) ?? ours.get(path);
    if (source) sources.set(path, source);
  }
  const secrets = [...sources]
    .filter(([, file]) => isSecretFile(file, startOfFile(file)))
    .map(([path]) => path);
  for (const path of secrets) sources.delete(path);
  return { sources, secrets, missing: named.filter(({ path }) => !sources.has(path)) };
}
