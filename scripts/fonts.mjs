import { spawnSync } from 'node:child_process';
import { installSystemPackages } from './system-packages.mjs';

export function fontFiles(pattern) {
  const { stdout } = spawnSync('fc-list', ['--format=%{file}\n', pattern], { encoding: 'utf8' });
  return (stdout ?? '').split('\n').filter(Boolean);
}

/** The tests measure text in every language, and a bare Linux has no letters for Arabic, Thai or Chinese. */
export function ensureFonts() {
  if (process.platform !== 'linux') return;
  if (['Noto Sans Arabic', 'Noto Sans CJK KR'].every((family) => fontFiles(family).length > 0)) return;
  if (installSystemPackages('fontconfig', 'fonts-noto-core', 'fonts-noto-cjk')) return;
  console.warn('The tests of languages need Noto fonts (on Debian: fonts-noto-core and fonts-noto-cjk).');
}
