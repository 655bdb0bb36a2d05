import sharp from 'sharp';
import { buildStore } from '../support/build-store.js';
import { hasDemoPlayer } from '../support/demo.js';
import { catalogOf, expect, test } from './tv.js';

test('pictures load from file:// whatever their names, as small copies', async ({ tv, page }) => {
  const picture = sharp({ create: { width: 800, height: 450, channels: 3, background: '#c60' } });
  const png = await picture.png().toBuffer();
  // A small JPEG is its own backdrop, so it is loaded by its name.
  const jpeg = await picture.jpeg().toBuffer();
  const { url } = await buildStore({
    settings: {
      appId: '1',
      sandbox: true,
      logo: 'public/100% #1?.png',
      sandboxCatalog: catalogOf(1),
      products: { item_0: { image: 'art/What? #2 (50%).jpg' } },
    },
    files: { 'public/100% #1?.png': png, 'public/art/What? #2 (50%).jpg': jpeg },
  });
  await page.goto(url);
  await expect(tv.tile('item_0').locator('img')).toHaveJSProperty('naturalWidth', 384);
  await expect(page.locator('img[src^="100"]')).toHaveJSProperty('naturalWidth', 800);
  await expect(page.locator('img[src^="art/"]')).toHaveJSProperty('naturalWidth', 800);
});

test('while the focus rests, the small copy of a tile further along is loaded', async ({ tv, page }) => {
  const picture = sharp({ create: { width: 800, height: 450, channels: 3, background: '#c60' } });
  const { url } = await buildStore({
    settings: {
      appId: '1',
      sandbox: true,
      sandboxCatalog: catalogOf(30),
      products: { item_25: { image: 'far.jpg' } },
    },
    files: { 'public/far.jpg': await picture.jpeg().toBuffer() },
  });
  const loaded = page.waitForRequest((request) => /\.(jpe?g|webp)$/.test(request.url()));
  await page.goto(url);
  expect((await loaded).url()).not.toMatch(/\/far\.jpg$/);
  await expect(tv.tile('item_25')).toHaveCount(0);
});

test('a film bought in the demo plays, and Back returns to the store', async ({ tv, page }) => {
  test.skip(!hasDemoPlayer, "This clone no longer has the demo's player.");
  await tv.open();
  await tv.pay(2);
  await expect(tv.button('Open')).toBeFocused();
  await tv.press('Enter');
  await expect(page.getByRole('heading')).toHaveText('The Last Aurora');
  await page.waitForFunction(() => document.querySelector('video').currentTime > 0);
  await page.keyboard.down('Escape');
  await expect(page.locator('#app')).toContainText('The Last Aurora');
});
