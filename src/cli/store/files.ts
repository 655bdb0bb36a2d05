import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LANGUAGES, languageScript } from '../../app/text/language.js';
import { CommandError } from '../error.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { indexPage, settingsScript } from './page.js';
import type { StorePlan } from './plan.js';
import { publicFiles } from './public-files.js';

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

/** Joins the ready-made bundles, the seller's settings and public/. It needs no bundler. */
export function storeFiles(plan: StorePlan): StoreFiles {
  const template = readFileSync(join(PACKAGE_ROOT, 'index.html'), 'utf8');
  const files: StoreFiles = new Map([
    ['index.html', Buffer.from(indexPage(template, plan))],
    ['settings.js', Buffer.from(settingsScript(plan))],
  ]);
  const languages = LANGUAGES.map(languageScript);
  for (const name of ['app.js', 'app.css', ...languages, ...(plan.app.demo ? ['sandbox.js'] : [])]) {
    files.set(name, readBundle(name));
  }
  const bundles = plan.app.demo ? ['app', 'sandbox'] : ['app'];
  files.set('third-party-licenses.txt', Buffer.from(licenseNotices(bundles)));
  for (const [path, source] of publicFiles(plan)) {
    if (files.has(path.toLowerCase())) {
      throw new CommandError(`${source} has the name of one of the store's own files. Rename it.`);
    }
    files.set(path, readFileSync(source));
  }
  return files;
}
