import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { STORE_FILES } from '../../app/files.js';
import { settingsError } from '../../settings/error.js';
import { CommandError } from '../error.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { publicDirOf } from './named-files.js';
import { indexPage, settingsScript, themeStyles } from './page.js';
import { preparePictures } from './pictures/pictures.js';
import type { StorePlan } from './plan.js';
import { findPublicFiles, type Sources } from './public-files.js';

/** A whole store, by path with forward slashes: what is written to a folder, served or packaged. */
export type StoreFiles = Map<string, Buffer>;

export function readBundle(name: string): Buffer {
  const file = join(PACKAGE_ROOT, 'lib/web', name);
  if (!existsSync(file))
    throw new CommandError(
      `${file} is missing. Install the package again or, in a clone, run \`npm run build\`.`,
    );
  return readFileSync(file);
}

/** The licence of each package inside the bundles. Those licences ask to travel with the code. */
function licenseNotices(bundles: string[]): string {
  const lists = bundles.map((bundle) => JSON.parse(String(readBundle(`${bundle}.licenses.json`))));
  const notices = Object.entries(Object.assign({}, ...lists)).map(
    ([name, text]) => `== ${name} ==\n\n${text}\n`,
  );
  return ['This app includes the following packages.\n', ...notices.sort()].join('\n');
}

function requirePublicFiles({ settingsFile, namedFiles }: StorePlan): Sources {
  const { sources, missing } = findPublicFiles(settingsFile, namedFiles);
  if (missing.length === 0) return sources;
  const dir = publicDirOf(settingsFile);
  throw settingsError(
    settingsFile,
    ...missing.map(({ key, path }) => `"${key}" names ${path}, which is not in ${dir}. Capitals count.`),
  );
}

function joinFiles(plan: StorePlan, sources: Sources): StoreFiles {
  const template = readFileSync(join(PACKAGE_ROOT, 'index.html'), 'utf8');
  const files: StoreFiles = new Map([
    ['index.html', Buffer.from(indexPage(template, plan))],
    ['settings.js', Buffer.from(settingsScript(plan))],
  ]);
  for (const name of [...STORE_FILES, ...(plan.app.demo ? ['sandbox.js'] : [])]) {
    files.set(name, readBundle(name));
  }
  files.set('app.css', Buffer.concat([readBundle('app.css'), Buffer.from(themeStyles(plan))]));
  const bundles = plan.app.demo ? ['app', 'sandbox'] : ['app'];
  files.set('third-party-licenses.txt', Buffer.from(licenseNotices(bundles)));
  for (const [path, source] of sources) {
    if (files.has(path.toLowerCase())) {
      throw new CommandError(`${source} has the name of one of the store's own files. Rename it.`);
    }
    files.set(path, readFileSync(source));
  }
  return files;
}

/** Joins the ready-made bundles, the seller's settings, public/ and small copies of its pictures. It needs no bundler. */
export async function buildStoreFiles(plan: StorePlan): Promise<StoreFiles> {
  const sources = requirePublicFiles(plan);
  const pictures = await preparePictures(plan.namedFiles, sources);
  for (const path of pictures.unused) sources.delete(path);
  const app = { ...plan.app, pictures: pictures.addresses };
  return new Map([...joinFiles({ ...plan, app }, sources), ...pictures.files]);
}
