import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fontFiles } from '../../scripts/fonts.mjs';
import { tempDir } from '../support/temp-dir.js';

/** A few fonts, the same for every engine. An old one takes half a minute to index all of a machine's. */
export function writeFontConfig(): string {
  const dir = tempDir();
  const fonts = join(dir, 'fonts');
  mkdirSync(fonts);
  for (const file of new Set(['Noto Sans', 'Noto Sans Arabic'].flatMap(fontFiles))) {
    if (/-(Regular|Bold)\./.test(file)) symlinkSync(file, join(fonts, basename(file)));
  }
  const config = join(dir, 'fonts.conf');
  writeFileSync(config, `<fontconfig><dir>${fonts}</dir><cachedir>${dir}/cache</cachedir></fontconfig>`);
  return config;
}
