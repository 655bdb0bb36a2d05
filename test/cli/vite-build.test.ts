import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import sharp from 'sharp';
import { build, createLogger } from 'vite';
import { expect, test } from 'vitest';
import { tizenCheckout } from '../../src/vite/index.js';
import { sellerDir } from './support/seller.js';

/** Builds an app that only hands over its `screenOptions`. */
async function buildApp(settings, files = {}, entryFileNames = 'app.js') {
  const root = sellerDir(
    { serverUrl: 'https://shop.test', ...settings },
    {
      'index.html': '<script type="module" src="/main.js"></script>',
      'main.js': "import { screenOptions } from 'tizen-checkout/settings'; window.options = screenOptions;",
      ...files,
    },
  );
  const warnings = [];
  await build({
    root,
    configFile: false,
    customLogger: { ...createLogger('silent'), warn: (text) => warnings.push(text) },
    plugins: [tizenCheckout()],
    build: { rollupOptions: { output: { entryFileNames } } },
  });
  const window = {};
  const read = (path) => readFileSync(join(root, 'dist', path));
  runInNewContext(String(read(entryFileNames)), { window });
  return { options: window.options, read, warnings };
}

test("a seller's app gets small copies of the pictures that the settings name", async () => {
  const photo = await sharp({ create: { width: 4000, height: 3000, channels: 3, background: '#c00' } })
    .jpeg()
    .toBuffer();
  const settings = { products: { a: { image: 'a b.jpg' } } };
  const { options, read, warnings } = await buildApp(settings, { 'public/a b.jpg': photo });
  const { tile, backdrop } = options.pictures['a%20b.jpg'];
  const widths = [tile, backdrop, 'a b.jpg'].map(async (path) => (await sharp(read(path)).metadata()).width);
  expect(await Promise.all(widths)).toEqual([384, 1600, 4000]);
  expect(warnings).toEqual([]);
});

test.each([
  [
    { products: { a: { image: 'gone.jpg' } } },
    'app.js',
    '"products.a.image" names gone.jpg, which is not in',
  ],
  [{ sandbox: true, zone: 'DEV' }, 'app.js', 'staging zone'],
  [{}, 'assets/app.js', 'puts the script in a folder'],
])('the build of %j as %s warns', async (settings, script, warning) => {
  expect((await buildApp(settings, {}, script)).warnings).toEqual([expect.stringContaining(warning)]);
});
