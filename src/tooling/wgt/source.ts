import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readEnvironment } from '../../settings/environment.js';
import { loadProject, type Project, SETTINGS_FILE } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';
import { privateAddresses } from '../../settings/warnings.js';
import { type Finding, warn } from '../finding.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { projectWarnings } from '../store/warnings.js';

/** The seller's own app. With a config.xml of its own, it needs no settings. */
export interface AppSource extends Pick<Project, 'file' | 'env'>, Partial<Pick<Project, 'settings'>> {
  appDir: string;
}

/** What a package is made from. */
export type Source = AppSource | (Project & { appDir?: undefined });

export function loadSource(appDir: string | undefined): Source {
  if (appDir === undefined) return loadProject();
  const env = readEnvironment(process.env, process.cwd());
  const file = resolve(SETTINGS_FILE);
  return { ...(env.CHECKOUT_CONFIG || existsSync(file) ? loadProject() : { file, env }), appDir };
}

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

export async function checkSettings({ file, env, settings, appDir }: Source): Promise<Finding[]> {
  if (!settings) return [];
  const warnings = await projectWarnings({ file, env, settings }, { ownApp: appDir !== undefined });
  return warnings.map(warn);
}

export function checkOrigins(origins: string[], settings?: Settings): Finding[] {
  // The settings have a warning of their own for a server or a login that is not encrypted.
  const warnedOf = settings ? privateAddresses(settings).map(([, url]) => url.origin) : [];
  return origins.flatMap((origin) => {
    if (/\/\/(localhost|127\.[\d.]+|\[::1\])(:|$)/.test(origin)) {
      return warn(`${origin} is this computer's name for itself, which a TV cannot reach.`);
    }
    const isPlain = origin.startsWith('http:') && !warnedOf.includes(origin);
    return isPlain ? warn(`${origin} is not encrypted. Use https in a release.`) : [];
  });
}
