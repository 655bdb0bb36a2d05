import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { settingsError } from '../../settings/error.js';
import { isWebAddress } from '../../settings/fields.js';
import { PACKAGE_ROOT } from '../package-root.js';
import type { StorePlan } from './plan.js';

const OUR_PUBLIC = join(PACKAGE_ROOT, 'public');
const ICON = 'icon.png';
const DEMO_DRAWING = /^(art\/.*|logo)\.svg$/;
/** Hidden files and signing certificates are never meant for viewers. */
const PRIVATE = /(^|\/)\.|\.(p12|pfx)$/i;

/** Files by their path inside the app. Looking a name up here minds its case, as a TV does. */
function filesIn(dir: string): Map<string, string> {
  const paths = existsSync(dir) ? readdirSync(dir, { recursive: true, encoding: 'utf8' }) : [];
  const files = paths.sort().map((path) => [path.replaceAll(sep, '/'), join(dir, path)] as const);
  return new Map(files.filter(([path, source]) => !PRIVATE.test(path) && statSync(source).isFile()));
}

/** The files that the settings name, each with its key. */
function references({ app, accountScript, titleImages }: StorePlan): [key: string, path: string][] {
  const named: [string, string | undefined][] = [
    ['logo', app.logo],
    ['accountScript', accountScript],
    ...titleImages,
  ];
  for (const [id, product] of Object.entries(app.checkout.products ?? {})) {
    named.push([`products.${id}.image`, product.image]);
  }
  return named.flatMap(([key, path]) => (path && !isWebAddress(path) ? [[key, path]] : []));
}

/** Where each static file comes from: the seller's public/, then ours for the icon and what the settings name. */
export function publicFiles(plan: StorePlan): Map<string, string> {
  const dir = join(dirname(plan.settingsFile), 'public');
  const ours = filesIn(OUR_PUBLIC);
  const files = filesIn(dir);
  // In a clone of this repository the seller's folder is also the demo's.
  if (files.size > 0 && realpathSync(dir) === OUR_PUBLIC) {
    for (const drawing of [...files.keys()].filter((path) => DEMO_DRAWING.test(path))) {
      files.delete(drawing);
      if (drawing.startsWith('art/')) files.delete(drawing.replace(/svg$/, 'webp'));
    }
  }
  const missing: string[] = [];
  for (const [key, path] of [['icon', ICON] as const, ...references(plan)]) {
    const source = files.get(path) ?? ours.get(path);
    if (source) files.set(path, source);
    else missing.push(`"${key}" names ${path}, which is not in ${dir}. Capitals count.`);
  }
  if (missing.length > 0) throw settingsError(plan.settingsFile, ...missing);
  return files;
}
