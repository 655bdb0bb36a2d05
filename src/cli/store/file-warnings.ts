import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../../settings/project.js';
import { type NamedFile, namedFiles } from './named-files.js';
import { drawableFormat } from './pictures/format.js';
import { copiesOfPictures } from './pictures/pictures.js';
import { loadSharp } from './pictures/resize.js';
import { findPublicFiles, ICON, OUR_PUBLIC, type Sources } from './public-files.js';

const LARGE_BYTES = 1_000_000;
/** sharp reads these, so one that it has refused is damaged. */
const READ_BY_SHARP = ['jpeg', 'png', 'gif', 'webp'];

function demoIconWarnings(sources: Sources): string[] {
  const icon = sources.get(ICON);
  if (!icon || !readFileSync(icon).equals(readFileSync(join(OUR_PUBLIC, ICON)))) return [];
  return ["The app has the demo's icon. Put your own in public/icon.png: a PNG of 117×117 pixels or more."];
}

function largeFilesWarning(paths: string[], advice: string): string[] {
  if (paths.length === 0) return [];
  const more = paths.length > 3 ? ` and ${paths.length - 3} more` : '';
  return [
    `Large pictures (over 1 MB) ship as they are, and slow the TV: ${paths.slice(0, 3).join(', ')}${more}. ${advice}`,
  ];
}

async function pictureWarnings(named: NamedFile[], sources: Sources): Promise<string[]> {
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
export async function fileWarnings(project: Project): Promise<string[]> {
  const named = namedFiles(project);
  const { sources } = findPublicFiles(project.file, named);
  return [
    ...(project.settings.sandbox ? [] : demoIconWarnings(sources)),
    ...(await pictureWarnings(named, sources)),
  ];
}
