import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { CommandError } from '../error.js';
import type { StoreFiles } from './files.js';

/** Lists what a build wrote, one path a line. The next build removes those files and no others. */
const RECORD = '.store-files';

function removeEarlierBuild(dir: string, next: StoreFiles): void {
  if (!statSync(dir).isDirectory()) throw new CommandError(`${dir} is a file. Name a folder with --out.`);
  if (readdirSync(dir).every((name) => name === '.DS_Store')) return;
  if (!existsSync(join(dir, RECORD))) {
    throw new CommandError(
      `${dir} holds files that no build of this store wrote, and is left as it is. Empty it, or name another folder with --out.`,
    );
  }
  const written = new Set(readFileSync(join(dir, RECORD), 'utf8').split('\n'));
  const paths = readdirSync(dir, { recursive: true, encoding: 'utf8' }).map((path) =>
    path.replaceAll(sep, '/'),
  );
  const inTheWay = paths.find((path) => next.has(path) && !written.has(path));
  if (inTheWay) {
    throw new CommandError(
      `No build wrote ${join(dir, inTheWay)}, and this one would replace it. Move it away.`,
    );
  }
  const emptied = new Set<string>();
  // In reverse order a folder comes after its contents.
  for (const path of paths.sort().reverse()) {
    if (written.has(path)) rmSync(join(dir, path));
    else if (emptied.has(path) && readdirSync(join(dir, path)).length === 0) rmdirSync(join(dir, path));
    else continue;
    emptied.add(dirname(path));
  }
}

export function writeFiles(files: StoreFiles, dir: string): void {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
}

export function writeStore(files: StoreFiles, dir: string): void {
  if (existsSync(dir)) removeEarlierBuild(dir, files);
  mkdirSync(dir, { recursive: true });
  // First, so that an interrupted build is still known as ours.
  writeFileSync(join(dir, RECORD), [...files.keys()].join('\n'));
  writeFiles(files, dir);
}
