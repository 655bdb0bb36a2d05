// SCREENSHOTS=FOLDER saves a picture of each screen, and SCENES=a,b keeps to some of them.
import { join } from 'node:path';
import { expect, type Page, test } from '@playwright/test';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { LANGUAGES } from '../../src/ui/text/language.js';
import { buildBundles } from '../support/build-store.js';
import { findMisfits, setUpScenes } from './scenes.js';

const { SCREENSHOTS, SCENES } = process.env;

/** The markets whose prices are longest, with what a dollar's worth is written as. */
const MONEY = {
  ar: ['JOD', 1],
  hu: ['HUF', 400],
  id: ['IDR', 15_000],
  kk: ['KZT', 500],
  ko: ['KRW', 1300],
  vi: ['VND', 25_000],
};

// Painting would take most of the time. The stage is scaled to the window, so a small one lays out the same.
test.use({
  contextOptions: { reducedMotion: 'reduce' },
  ...(!SCREENSHOTS && { viewport: { width: 480, height: 270 } }),
});
test.beforeAll(() => buildBundles('tizen-checkout-ui'));

async function misfitsOf(page: Page, tag: string, label = tag, options = {}, only = SCENES?.split(',')) {
  for (const name of ['tizen-checkout-ui.js', `tizen-checkout-ui.${tag}.js`])
    await page.addScriptTag({ path: join(PACKAGE_ROOT, 'lib/web', name) });
  if (!SCREENSHOTS) await page.addStyleTag({ content: 'html { opacity: 0 }' });
  const [currency, scale] = MONEY[tag] ?? ['EUR', 1];
  const all = await page.evaluate(setUpScenes, { language: tag, currency, scale, options });
  const misfits = [];
  for (const name of only ?? all) {
    await page.evaluate((name) => window.scenes[name](), name);
    if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${label}-${name}.png`) });
    misfits.push(...(await page.evaluate(findMisfits)).map((misfit) => `${name}: ${misfit}`));
  }
  return misfits;
}

for (const tag of LANGUAGES) {
  test(`lang-${tag}: no text is cut, and none overlaps`, async ({ page }) => {
    expect(await misfitsOf(page, tag)).toEqual([]);
  });
}

test('a light theme with square corners fits too', async ({ page }) => {
  const look = { accent: '#0b57d0', theme: { background: '#fafafa', radius: 4 } };
  expect(await misfitsOf(page, 'en', 'light', look)).toEqual([]);
});

for (const [scene, words] of [
  ['review-gift', /Before you pay.*Premium as a gift, until Oct 12, 2030.*Not now.*Continue/],
  ['failed-other-tv', /A payment is open on another TV.*Nothing was charged here/],
  ['failed-price', /This offer has changed.*Nothing was charged/],
] as const) {
  test(`what only a server brings about is explained: ${scene}`, async ({ page }) => {
    await misfitsOf(page, 'en', 'en', {}, [scene]);
    await expect(page.locator('.dialog')).toContainText(words);
  });
}

test('a date can be read in a language whose months the browser cannot name', async ({ page }) => {
  await misfitsOf(page, 'kk', 'kk', {}, ['review-gift']);
  await expect(page.locator('.dialog')).toContainText('2030');
  await expect(page.locator('.dialog')).not.toContainText('M10');
});

test('words that are too long are found', async ({ page }) => {
  const long = 'Far too many words for the room that this has';
  const words = {
    en: { 'plan.trial': long.repeat(2), 'plan.saving': long.repeat(2), notNow: long.repeat(3) },
  };
  const misfits = (await misfitsOf(page, 'en', 'too-long', { words }, ['paywall'])).join('\n');
  for (const kind of ['does not fit in .plan-action', 'overlaps', 'leaves the screen'])
    expect(misfits).toContain(kind);
});
