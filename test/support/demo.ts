import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SETTINGS_FILE } from '../../src/settings/project.js';
import { tempDir } from './temp-dir.js';

/** The tests' own copy of the demo. The one at the top of the repository is the seller's to change. */
const DEMO = fileURLToPath(new URL('demo', import.meta.url));
const PUBLIC = join(DEMO, 'public');

export const demoSettings = JSON.parse(readFileSync(join(DEMO, SETTINGS_FILE), 'utf8'));

const pictures = readdirSync(PUBLIC, { recursive: true, encoding: 'utf8' })
  .filter((path) => statSync(join(PUBLIC, path)).isFile())
  .map((path) => path.replaceAll(sep, '/'));

/** The films open the repository's own player. Where a seller has deleted it, an empty page stands in. */
const PLAYER = 'public/demo-player/index.html';
export const hasDemoPlayer = existsSync(join(DEMO, '../../..', PLAYER));

/** A seller's folder that holds the settings, those of the demo's pictures that they name, and the given files. */
export function projectDir(
  settings: object = demoSettings,
  files: Record<string, string | Uint8Array> = {},
): string {
  const json = JSON.stringify(settings);
  const named = pictures
    .filter((path) => json.includes(`"${path}"`))
    .map((path) => [`public/${path}`, readFileSync(join(PUBLIC, path))]);
  if (!hasDemoPlayer && json.includes('demo-player/')) named.push([PLAYER, '']);
  return tempDir({ [SETTINGS_FILE]: json, ...Object.fromEntries(named), ...files });
}
