import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildStore } from '../support/build-store.js';
import { catalogOf, expect, type Tv, test } from './tv.js';

/** A locale, its country, and the name of the first tile there. */
const LOCALES = [
  ['en-US', 'US', /\$9\.99 a month/],
  ['es-CL', 'CL', /\$9\.290 al mes/],
  ['de-DE', 'DE', /9,49\s€ pro Monat/],
  ['fr-FR', 'FR', /9,49\s€ par mois/],
  ['it-IT', 'IT', /9,49\s€ al mese/],
  ['pt-BR', 'BR', /R\$\s53,99 por mês/],
  ['ko-KR', 'KR', /월 ₩13,500/],
  ['ar-JO', 'JO', /٧٫٤٩٥.*شهريًا/],
] as const;

/** Fails if the app's own words are cut, or leave their box or the screen. */
async function look(tv: Tv, name: string) {
  if (process.env.SCREENSHOTS) await tv.page.screenshot({ path: test.info().outputPath(`${name}.png`) });
  const misfits = await tv.page.evaluate(() => {
    const boxes = document.querySelectorAll(
      '.header, .balance .line, .tile-price, .offer, .details, .actions, .dialog, .card-text, .card-action, .receipt-status, .receipt-date, .receipt-price',
    );
    // A focused button grows by a few pixels.
    const slack = (box) => (box.matches('.actions, .details') ? 14 : 1);
    return Array.from(boxes)
      .filter(
        (box) => box.scrollWidth > box.clientWidth + slack(box) || box.scrollHeight > box.clientHeight + 14,
      )
      .map((box) => `${box.className}: ${box.textContent}`);
  });
  expect.soft(misfits, name).toEqual([]);
}

test.use({ contextOptions: { reducedMotion: 'reduce' } });

for (const [locale, country, firstTile] of LOCALES) {
  test.describe(locale, () => {
    test.use({ locale });
    const tag = locale.slice(0, 2);
    const onward = tag === 'ar' ? 'ArrowLeft' : 'ArrowRight';

    test('loads its own language alone, and its words fit every screen', async ({ tv, page }) => {
      const scripts = [];
      page.on('request', (request) => scripts.push(...(request.url().match(/language-\w+/) ?? [])));
      await page.addInitScript(() => {
        new MutationObserver(() => {
          window.firstWords ||= document.querySelector('.tab')?.textContent;
        }).observe(document, { childList: true, subtree: true });
      });
      await tv.open();
      expect(scripts).toEqual([`language-${tag}`]);
      expect((await page.evaluate(() => window.firstWords)) === 'Store').toBe(tag === 'en');
      await expect(page.locator('html')).toHaveAttribute('lang', tag);
      await tv.sandbox('setCountry', country);
      await expect(tv.focused).toHaveAccessibleName(firstTile);
      await look(tv, 'store');
      await tv.press('ArrowUp', onward, 'Enter');
      await look(tv, 'no-purchases');
      await tv.press('Escape', 'Enter');
      await look(tv, 'details');
      await tv.sandbox('nextPayment', 'fail');
      await tv.press('Enter');
      await expect(page.locator('.emblem.alert')).toBeVisible();
      await look(tv, 'failed');
      await tv.press('Escape', 'Escape');

      for (const id of ['premium_month', 'pass_day', 'coins_100']) await tv.sandbox('pay', id);
      await tv.sandbox('failRenewal', await tv.sandbox('pay', 'kids_month'));
      await tv.sandbox('refund', await tv.sandbox('pay', 'film_orbit'));
      await expect(tv.balance('coins')).toHaveAttribute('data-amount', '100');
      await look(tv, 'owned');
      await tv.press('ArrowUp', onward, 'Enter');
      await look(tv, 'purchases');
      await tv.press('Enter');
      await look(tv, 'cancel');
      await tv.press('Escape', 'Escape', 'Escape');
      await look(tv, 'exit');
      await tv.sandbox('setAccount', null);
      await expect(tv.balance('coins')).toBeHidden();
      await tv.press('Escape', 'Enter', 'Enter');
      await look(tv, 'sign-in');
    });
  });
}

test.describe('right to left', () => {
  test.use({ locale: 'ar-AE' });

  test('rails are mirrored, and arrows move the way they point', async ({ tv }) => {
    const left = async () => (await tv.focused.boundingBox()).x;
    await tv.open();
    expect(await left()).toBe(1920 - 96 - 384);
    await tv.press('ArrowRight', 'ArrowLeft');
    await expect(tv.tile('premium_year')).toBeFocused();
    expect(await left()).toBe(1920 - 96 - 384 - 420);
    await tv.press('ArrowRight');
    await expect(tv.tile('premium_month')).toBeFocused();
  });

  test('long titles in either direction keep their beginning, and their tile', async ({ tv, page }) => {
    const titles = [
      `2 Fast (4K)! ${'The very long story of a title '.repeat(5)}`,
      `الموسم 2 من Lumen (4K)! ${'قصة طويلة جدًا عن عنوان '.repeat(5)}`,
      'Donaudampfschifffahrt'.repeat(7),
      '아주 긴 제목의 이야기 '.repeat(10),
    ];
    const sandboxCatalog = catalogOf(4).map((product, index) => ({ ...product, title: titles[index] }));
    await tv.launch({
      settings: { sandboxCatalog, products: {}, name: 'A Store With a Very Long Name Indeed' },
    });
    await expect(tv.tile('item_0')).toBeFocused();
    await look(tv, 'store');
    const tiles = await page.locator('.tile').evaluateAll((all) =>
      all.map((tile) => {
        const range = document.createRange();
        range.setStart(tile.querySelector('.tile-title').firstChild, 0);
        range.setEnd(range.startContainer, 1);
        const [box, letter] = [tile, range].map((part) => part.getBoundingClientRect());
        return [
          box.width,
          Math.round(box.height),
          letter.left >= box.left - 1 && letter.right <= box.right + 1,
        ];
      }),
    );
    expect(tiles).toEqual(Array(4).fill([384, tiles[0][1], true]));
    await tv.press('Enter');
    await look(tv, 'details');
    await tv.sandbox('nextPayment', 'pay');
    await tv.press('Enter');
    await expect(page.locator('.emblem.check')).toBeVisible();
    await look(tv, 'delivered');
    await tv.press('Enter', 'ArrowUp', 'ArrowLeft', 'Enter');
    await look(tv, 'purchases');
  });

  test('English stands in for a translation that is missing or empty', async ({ tv, page }) => {
    const { dir, url } = await buildStore();
    for (const damage of [(file) => writeFileSync(file, ''), rmSync]) {
      damage(join(dir, 'language-ar.js'));
      await page.goto(url);
      await expect(tv.button('Purchases')).toBeVisible();
      await expect(page.locator('#app')).toHaveAttribute('dir', 'ltr');
    }
  });
});

test.describe('a language with no translation', () => {
  test.use({ locale: 'ja-JP' });

  test('gets English words, and its own prices', async ({ tv }) => {
    await tv.launch({ setUp: () => window.sandbox.setCountry('SE') });
    await expect(tv.focused).toHaveAccessibleName(/SEK\s105\.00 a month/);
  });
});
