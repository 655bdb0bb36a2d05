import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import type { Project } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';
import { settingsWarnings } from '../../settings/warnings.js';
import { listedCatalog, unlistedProducts } from './made-up-catalog.js';
import { type NamedFile, namedFiles } from './named-files.js';
import { drawableFormat } from './pictures/format.js';
import { copiesOfPictures } from './pictures/pictures.js';
import { loadSharp } from './pictures/resize.js';
import { findPublicFiles, ICON, type Sources } from './public-files.js';

/** Known by its hash, because in a clone the seller's icon takes the place of its file. */
const DEMO_ICON_SHA256 = '4dc041d3efb56d076893b6f6d632656e62fa4ad9d2435e63050ea87c417cfac0';
const LARGE_BYTES = 1_000_000;
/** sharp reads these, so one that it has refused is damaged. */
const READ_BY_SHARP = ['jpeg', 'png', 'gif', 'webp'];

function demoIconWarnings(sources: Sources): string[] {
  const icon = sources.get(ICON);
  if (!icon || createHash('sha256').update(readFileSync(icon)).digest('hex') !== DEMO_ICON_SHA256) return [];
  return ["The app has the demo's icon. Put your own in public/icon.png: a PNG of 117×117 pixels or more."];
}

function largeFilesWarning(paths: string[], advice: string): string[] {
  if (paths.length === 0) return [];
  const more = paths.length > 3 ? ` and ${paths.length - 3} more` : '';
  return [
    `Large pictures (over 1 MB) ship as they are, and slow the TV: ${paths.slice(0, 3).join(', ')}${more}. ${advice}`,
  ];
}

export async function pictureWarnings(named: NamedFile[], sources: Sources): Promise<string[]> {
  const copies = await copiesOfPictures(named, sources);
  const hasSharp = (await loadSharp()) !== undefined;
  const warnings: string[] = [];
  const needSharp = new Set<string>();
  const needShrinking = new Set<string>();
  for (const { key, use, path } of named) {
    const source = sources.get(path);
    const isPicture = use === 'picture';
    if (!source || !(isPicture ? !copies.get(path)?.tile : use === 'logo')) continue;
    const format = drawableFormat(source);
    if (!format || (isPicture && hasSharp && !copies.has(path) && READ_BY_SHARP.includes(format))) {
      const fault = format ? 'is damaged' : 'is not a picture that every TV can draw';
      warnings.push(`"${key}" names ${path}, which ${fault}. Save it as JPEG, PNG or WebP.`);
    } else if (statSync(source).size > LARGE_BYTES) {
      (isPicture && !hasSharp ? needSharp : needShrinking).add(path);
    }
  }
  return [
    ...warnings,
    ...largeFilesWarning(
      [...needSharp],
      'Run `npm install --save-dev sharp`, and the build makes small copies.',
    ),
    ...largeFilesWarning([...needShrinking], 'Make them smaller.'),
  ];
}

/** What is doubtful in the files that go into the ready-made store. A missing file is the build's to report. */
async function fileWarnings(project: Project): Promise<string[]> {
  const named = namedFiles(project);
  const { sources, secrets } = findPublicFiles(project.file, named);
  return [
    ...secrets.map(
      (path) =>
        `public/${path} looks like a certificate, a key or a .env file, so it is left out of the app.`,
    ),
    ...(project.settings.sandbox ? [] : demoIconWarnings(sources)),
    ...(await pictureWarnings(named, sources)),
  ];
}

function unlistedWarnings(settings: Settings): string[] {
  const ids = settings.sandbox ? unlistedProducts(settings).map(([id]) => `"${id}"`) : [];
  if (ids.length === 0) return [];
  return [
    `"sandboxCatalog" lacks ${ids.join(', ')}. The preview guesses a type and a price, but a built demo sells only what is listed.`,
  ];
}

/**
 * What is doubtful in a project, though it builds, as whole sentences. It needs no key.
 * With `ownApp` the seller's app is packed in place of the ready-made store, so public/ is not looked at.
 */
export async function projectWarnings(project: Project, { ownApp = false } = {}): Promise<string[]> {
  const { settings } = project;
  return [
    ...settingsWarnings(settings, listedCatalog(settings)),
    ...(ownApp ? [] : [...unlistedWarnings(settings), ...(await fileWarnings(project))]),
  ];
}
