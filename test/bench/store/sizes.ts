import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readBundle } from '../../../src/tooling/store/files.js';
import { buildBundles } from '../../support/build-store.js';
import type { Figure } from './figures.js';
import { withShop } from './shop.js';

/** About a tenth over today's sizes, to catch a dependency that comes in by accident. */
const APP_BYTES = 210_000;
const LIBRARY_BYTES = 34_000;

/** Every script of a real store but the other languages, so that a new script cannot go uncounted. */
export function appSize(): Promise<Figure> {
  return withShop({}, async ({ dir }) => {
    const scripts = readdirSync(dir, { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('.js'),
    );
    const sizes = (isLanguage: boolean) =>
      scripts
        .filter((name) => name.startsWith('language-') === isLanguage)
        .map((name) => statSync(join(dir, name)).size);
    const inline =
      readFileSync(join(dir, 'index.html'), 'utf8').match(/(?<=<script>).*?(?=<\/script>)/gs) ?? [];
    const bytes = [...sizes(false), Math.max(...sizes(true)), Buffer.byteLength(inline.join(''))].reduce(
      (a, b) => a + b,
    );
    return {
      text: `JavaScript at launch, with the demo's settings and the largest language: ${bytes} bytes (target: ${APP_BYTES})`,
      met: bytes <= APP_BYTES,
    };
  });
}

export async function librarySize(): Promise<Figure> {
  await buildBundles('tizen-checkout');
  const bytes = gzipSync(readBundle('tizen-checkout.js')).length;
  return {
    text: `The library, gzipped: ${bytes} bytes (target: ${LIBRARY_BYTES})`,
    met: bytes <= LIBRARY_BYTES,
  };
}
