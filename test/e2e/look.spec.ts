import sharp from 'sharp';
import { contrast } from '../../src/ui/colour.js';
import { expect, test } from './guest.js';
import { findMisfits } from './scenes.js';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

async function pixelAt(page, x, y) {
  const picture = await page.screenshot({ clip: { x, y, width: 1, height: 1 } });
  return [...(await sharp(picture).removeAlpha().raw().toBuffer())];
}

/** The contrast of some text with what lies behind the far end of its box. */
async function contrastOf(page, text) {
  const { x, y, width } = await text.boundingBox();
  const colour = await text.evaluate((element) => getComputedStyle(element).color);
  return contrast(colour.match(/\d+/g).map(Number), await pixelAt(page, x + width - 1, y));
}

const plain = (fill) =>
  `data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="160" height="90"><rect width="160" height="90" fill="${fill}"/></svg>`;

test('a theme sets the colours, font and corners, and generated art follows the accent', async ({
  app,
  page,
}) => {
  await app.open();
  const theme = {
    background: '#fafafa',
    surface: '#e8eef7',
    text: '#102030',
    font: 'Noto Serif, serif',
    radius: 4,
  };
  await app.run(`setUpScreens(${JSON.stringify({ theme, accent: '#00802b' })}); present()`);
  await expect(app.tile('year')).toHaveCSS('background-color', 'rgb(232, 238, 247)');
  await expect(app.tile('year')).toHaveCSS('color', 'rgb(16, 32, 48)');
  await expect(app.tile('year')).toHaveCSS('border-radius', '4px');
  await expect(app.tile('year')).toHaveCSS('font-family', /^"Noto Serif", serif/);
  expect(await pixelAt(page, 20, 1000)).toEqual([250, 250, 250]);

  await app.run(`screens.close().then(() => void screens.presentStore({ productId: 'gems' }))`);
  await expect(app.overlay.locator('.generated')).toBeVisible();
  const [red, green, blue] = await pixelAt(page, 1800, 300);
  expect(green).toBeGreaterThan(Math.max(red, blue));
});

for (const [background, art] of [
  ['#090b12', 'white'],
  ['#ffffff', 'black'],
]) {
  test(`on ${background}, terms can be read over a ${art} picture`, async ({ app, page }) => {
    await app.open();
    await app.run(`checkout.dispose();
      checkout = TizenCheckout.createCheckout({ ...options, products: { month: { image: '${plain(art)}' } } });
      setUpScreens({ theme: { background: '${background}' } }); screens.presentStore({ productId: 'month' }); 0`);
    await expect(app.overlay.locator('.backdrop img')).toHaveJSProperty('complete', true);
    expect(await pixelAt(page, 1900, 300)).toEqual(Array(3).fill(art === 'white' ? 255 : 0));
    expect(await contrastOf(page, app.overlay.getByRole('listitem').first())).toBeGreaterThan(4.5);
  });
}

for (const [screen, phrase, present] of [
  ['the paywall', 'plan.renews', 'present()'],
  ['Details', 'terms.renews', `screens.presentStore({ productId: 'month' })`],
]) {
  const open = async (app, repeats) => {
    await app.open();
    const words = {
      en: { [phrase]: `${'It renews by itself until you tell us to stop it. '.repeat(repeats)}The end.` },
    };
    await app.run(`setUpScreens(${JSON.stringify({ words })}); ${present}; 0`);
    await expect(app.overlay.locator('.long-terms')).toBeVisible();
  };

  test(`${screen} makes room for long terms`, async ({ app, page }) => {
    await open(app, 12);
    const misfits = await page.evaluate(findMisfits);
    expect(misfits.filter((misfit) => !misfit.startsWith('"Full access'))).toEqual([]);
    await app.press('Enter');
    await expect(app.sheet).toBeVisible();
  });

  test(`terms that ${screen} has no room for are shown whole before the sheet`, async ({ app }) => {
    await open(app, 60);
    await app.press('Enter');
    await expect(app.dialog).toContainText(/Before you pay.*The end\./);
    await expect(app.sheet).toBeHidden();
    await app.press('ArrowRight', 'Enter');
    await expect(app.sheet).toBeVisible();
  });
}
