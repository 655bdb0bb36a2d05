import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { SETTINGS_FILE } from '../../settings/project.js';
import { CommandError } from '../error.js';
import type { StoreFiles } from '../store/files.js';
import { isSecretFile } from './secrets.js';

export interface AppFolder {
  files: StoreFiles;
  /** Certificates and `.env` files, which were left out. */
  secrets: string[];
  /** Whatever else was left out. */
  skipped: string[];
}

/** Hidden files, earlier packages and their signatures. */
const NOT_FOR_THE_TV = /(^|\/)\.|\.wgt$|^(author-signature|signature\d+)\.xml$/i;
/** They list the project's dependencies, and may name its private registry. */
const NPM_FILES =
  /(^|\/)(package(-lock)?\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb?)$/i;
/** An app with no build step shares its folder with the project's tools, and with the server's ledger. */
const PROJECT_FILES = /^(node_modules|checkout\.config\.json)$/i;
/** With SQLite's side files, and with backups. */
const DATABASE_NAME = /(\.(db|sqlite3?|sql|dump)|-(wal|shm|journal))(\.(bak|old|orig|gz|zip))?$/i;
const DATABASE_START = /^(SQLite format 3\0|PGDMP|--\r?\n-- PostgreSQL database dump)/;

const isDatabase = (path: string, content: Buffer): boolean =>
  DATABASE_NAME.test(path) || DATABASE_START.test(content.toString('latin1', 0, 64));

const contains = (dir: string, path: string): boolean => (path + sep).startsWith(join(dir, sep));

/** Reads a seller's built app, following links. */
export function readAppFolder(root: string): AppFolder {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
    throw new CommandError(
      `--app names ${root}, which is not a folder. Build your app, and name its output.`,
    );
  }
  const folder: AppFolder = { files: new Map(), secrets: [], skipped: [] };
  const isProject = contains(realpathSync(root), realpathSync('.')) || existsSync(join(root, SETTINGS_FILE));
  const isSkipped = (path: string, content?: Buffer): boolean =>
    NOT_FOR_THE_TV.test(path) ||
    NPM_FILES.test(path) ||
    (isProject && (PROJECT_FILES.test(path) || (!!content && isDatabase(path, content))));

  function readEntry(path: string, parents: string[]): void {
    const source = join(root, path);
    const stats = statSync(source, { throwIfNoEntry: false });
    const content = stats?.isFile() ? readFileSync(source) : undefined;
    if (content && isSecretFile(source, content)) return void folder.secrets.push(path);
    if (isSkipped(path, content)) return void folder.skipped.push(path);
    if (!stats) throw new CommandError(`${source} is a link to nothing. Mend it or remove it.`);
    const target = realpathSync(source);
    if (basename(target).startsWith('.')) folder.skipped.push(path);
    else if (content) folder.files.set(path, content);
    else if (!stats.isDirectory()) folder.skipped.push(path);
    else if (parents.some((parent) => contains(target, parent))) {
      throw new CommandError(`${source} is a link to a folder that contains it. Remove it.`);
    } else readEntries(`${path}/`, [...parents, target]);
  }

  function readEntries(prefix: string, parents: string[]): void {
    for (const name of readdirSync(join(root, prefix)).sort()) readEntry(prefix + name, parents);
  }

  readEntries('', [realpathSync(root)]);
  return folder;
}
