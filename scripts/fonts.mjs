import { spawnSync } from 'node:child_process';
import { installSystemPackages } from './system-packages.mjs';

export function fontFiles(pattern) {
  const { stdout } = spawnSync('fc-list', ['--format=%{file}\n', pattern], { encoding: 'utf8' });
  return (stdout ?? '').split('\n').filter(Boolean);
}

/** The tests measure Arabic and Korean text, and a bare Linux has no letters for either. */
export function ensureFonts() {
  if (process.platform !== 'linux') return;
  if (fontFiles('Noto Sans Arabic').length > 0 && fontFiles(':lang=ko').length > 0) return;
  if (installSystemPackages('fontconfig', 'fonts-noto-core', 'fonts-noto-cjk')) return;
  console.warn('Tests of Arabic and Korean need Noto fonts (on Debian: fonts-noto-core and fonts-noto-cjk).');
}
