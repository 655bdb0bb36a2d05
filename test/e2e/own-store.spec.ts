import { buildStore } from '../support/build-store.js';
import { catalogOf, expect, test } from './tv.js';

const svg = (width, height) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><circle cx="50%" cy="50%" r="40%" fill="teal"/></svg>`;
const small = { dynamicProducts: undefined, sandboxCatalog: catalogOf(6) };

test('Open leads to the product, and coming back restores the place', async ({ tv, page }) => {
  const { url } = await buildStore({
    settings: {
      ...{ appId: '1', sandbox: true, sandboxCatalog: catalogOf(6) },
      products: { item_4: { open: 'watch.html', openLabel: 'Watch now' } },
    },
    files: { 'public/watch.html': '<h1>Playing</h1>' },
  });
  await page.goto(`${url}?product=item_2`);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Item 2');
  await expect(tv.button('Buy for $1.99')).toBeFocused();
  await tv.back();
  await expect(tv.tile('item_2')).toBeFocused();
  await tv.press('ArrowRight', 'ArrowRight');
  await tv.pay(0);
  await expect(tv.button('Watch now')).toBeFocused();
  await tv.press('Enter');
  await expect(page.getByText('Playing')).toBeVisible();
  await page.goBack();
  await expect(tv.tile('item_4')).toBeFocused();
  await expect(tv.tile('item_4')).toHaveAttribute('data-owned', 'true');

  await tv.press('Enter', 'Enter');
  await expect(page.getByText('Playing')).toBeVisible();
  await page.goto(url);
  await expect(tv.button('Watch now')).toBeFocused();
  await tv.back();
  await expect(tv.tile('item_4')).toBeFocused();

  await tv.sandbox('setCatalog', catalogOf(2));
  await expect(tv.tile('item_4')).toHaveCount(0);
  await tv.openPurchases();
  await tv.press('Enter');
  await expect(page.getByText('Playing')).toBeVisible();
});

test('a deep link opens details, at launch and later, and never buys', async ({ tv, page }) => {
  await tv.launch({
    setUp: () => {
      window.link = 'product%3Dfilm_tides';
      const data = () => [{ key: 'PAYLOAD', value: [JSON.stringify({ values: window.link })] }];
      window.tizen.application.getCurrentApplication = () => ({
        getRequestedAppControl: () => ({ appControl: { data: data() } }),
      });
    },
  });
  const send = (link) =>
    page.evaluate((link) => Object.assign(window, { link }).dispatchEvent(new Event('appcontrol')), link);
  await expect(tv.button('Buy for $9.99')).toBeFocused();
  await tv.hold(13, 5);
  await page.keyboard.up('Enter');
  await send('coins_100');
  await expect(tv.button('Buy for $0.99')).toBeFocused();
  await send('no-such-product');
  await expect(tv.tile('coins_100')).toBeFocused();
  expect(await page.evaluate(() => sandbox.log.filter(({ name }) => /buyItem/.test(name)))).toEqual([]);
  await expect(tv.sheet).toBeHidden();
});

test.describe('in Austria', () => {
  test.use({ locale: 'de-AT' });

  test("the seller's rails, texts and words are used, and a hidden product is not shown", async ({
    tv,
    page,
  }) => {
    const settings = {
      ...small,
      rails: [{ title: { en: 'New', de: 'Neu' }, products: ['item_3', 'item_1', 'item_5'] }],
      words: { de: { purchases: 'Meins' } },
      balances: { coins: { label: { en: 'Coins', de: 'Münzen' } } },
      products: {
        item_0: { balance: 'coins' },
        item_3: { title: { de: 'Drei' }, description: { en: 'Three', de: 'Die Drei' } },
        item_5: { hidden: true },
      },
    };
    await tv.launch({ settings });
    await expect(page.getByRole('heading', { level: 2 })).toHaveText(['Neu', /\w/]);
    const ids = () =>
      page.locator('[data-item-id]').evaluateAll((all) => all.map((tile) => tile.dataset.itemId));
    expect(await ids()).toEqual(['item_3', 'item_1', 'item_0', 'item_2', 'item_4']);
    await expect(page.locator('.hero')).toContainText('DreiDie Drei');
    await expect(tv.balance('coins')).toContainText('Münzen');
    await tv.sandbox('pay', 'item_3');
    await tv.sandbox('advanceClock', 1000);
    await tv.press('ArrowUp', 'ArrowRight');
    await expect(tv.button('Meins')).toBeFocused();
    await tv.press('Enter');
    await expect(page.getByRole('article')).toContainText('Drei');
  });
});

test('a wordmark stands alone, a portrait is whole, and a long text and all balances can be read', async ({
  tv,
  page,
}) => {
  const description = `${'A story that goes on and on. '.repeat(60)}The end.`;
  const { url } = await buildStore({
    settings: {
      ...{ appId: '1', sandbox: true, name: 'Flix', logo: 'mark.svg', wordmark: true },
      sandboxCatalog: catalogOf(12, ['consumable']),
      products: { item_0: { description, image: 'poster.svg' } },
      terms: 'Be kind.',
      support: 'help@example.com',
    },
    files: { 'public/mark.svg': svg(300, 60), 'public/poster.svg': svg(400, 600) },
  });
  await page.goto(url);
  await expect(page.getByRole('img', { name: 'Flix' })).toBeVisible();
  await expect(page.locator('.brand')).toHaveCount(0);
  await expect(tv.tile('item_0').locator('img')).toHaveCSS('object-fit', 'contain');
  await expect(page.locator('.backdrop img')).toHaveCSS('object-fit', 'contain');

  const unseen = () =>
    page
      .locator('.scrolled')
      .evaluate(
        (all) => all.getBoundingClientRect().bottom - all.parentElement.getBoundingClientRect().bottom,
      );
  await tv.press('Enter', 'ArrowRight', 'ArrowRight');
  await expect(tv.button('Read more')).toBeFocused();
  await tv.press('Enter');
  await expect(tv.focused).toHaveAccessibleDescription(/The end\.$/);
  expect(await unseen()).toBeGreaterThan(300);
  await tv.hold(40, 9);
  await expect.poll(unseen).toBeCloseTo(0);

  await tv.press('Escape', 'Escape', 'ArrowUp', 'ArrowRight', 'ArrowRight', 'Enter', 'ArrowDown');
  await expect(tv.dialog.locator('[data-balance]')).toHaveCount(12);
  await expect.poll(unseen).toBeCloseTo(0);
  await tv.press('Escape', 'ArrowRight', 'Enter');
  await expect(tv.dialog).toContainText('help@example.com');
  await expect(tv.dialog.locator('.qr')).toBeVisible();
  await tv.press('ArrowRight', 'Enter');
  await expect(tv.dialog).toContainText('Be kind.');
});

test("the TV's high contrast is followed, also when it changes", async ({ tv, page }) => {
  await tv.launch({
    setUp: () => {
      window.webapis.tvinfo = { getMenuValue: (key) => (key === 13 && !window.turnedOff ? 1 : 0) };
    },
  });
  await expect(page.locator('.description')).toHaveCSS('color', 'rgb(255, 255, 255)');
  await expect(page.locator('#app')).toHaveCSS('background-color', 'rgb(0, 0, 0)');
  await expect(page.locator('.backdrop')).toBeHidden();
  await page.evaluate(() => {
    window.turnedOff = true;
    document.dispatchEvent(new Event('visibilitychange'));
  });
  await expect(page.locator('.backdrop')).toBeVisible();
});
