import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { type Finding, warn } from '../finding.js';
import { PACKAGE_ROOT } from '../package-root.js';

const OUTPUT_FOLDERS = ['dist', 'build', 'out', 'www'];
const PROJECT_FILES = [
  'index.html',
  'config.xml',
  'src/index.html',
  'public/index.html',
  'angular.json',
  ...['vite', 'webpack'].flatMap((tool) => ['js', 'mjs', 'ts'].map((type) => `${tool}.config.${type}`)),
];

/** Somebody who runs a command beside their own app most likely meant that app, and not the ready-made store. */
export function checkOtherApp(dir: string): Finding[] {
  const has = (...path: string[]): boolean => existsSync(join(dir, ...path));
  // A clone has a page and a config.xml, which are the store's own.
  if (realpathSync(dir) === realpathSync(PACKAGE_ROOT)) return [];
  const output = OUTPUT_FOLDERS.find((name) => has(name, 'index.html') && !has(name, '.store-files'));
  const sign = output ? `${output}/index.html` : PROJECT_FILES.find((path) => has(path));
  if (!sign) return [];
  return [
    warn(
      `This is tizen-checkout's ready-made store, not the app in this folder (${sign}). ` +
        `For your own app, build it and add: --app ${output ?? 'DIR'}`,
    ),
  ];
}
