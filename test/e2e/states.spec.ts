import { catalogOf, expect, TYPES, test } from './tv.js';

test('shows loading, then products before the purchases are known', async ({ tv, page }) => {
  await tv.launch({
    setUp: (options) => {
      const { fetch } = options;
      const catalog = new Promise((release) => Object.assign(window, { release }));
      options.fetch = (url, init) =>
        String(url).endsWith('cont/list') ? catalog.then(() => fetch(url, init)) : new Promise(() => {});
    },
  });
  await expect(tv.focused).toHaveText('Opening the store…');
  await page.evaluate(() => window.release());
  await expect(tv.tile('premium_month')).toBeFocused();
  await expect(tv.balance('coins')).toHaveCount(0);
});

test('an empty store can be tried again', async ({ tv }) => {
  await tv.launch({ setUp: () => window.sandbox.setCatalog([]) });
  await expect(tv.button('Try again')).toBeFocused();
  await expect(tv.focused).toHaveAccessibleDescription(/Nothing on sale just yet/);
  await tv.sandbox('setCatalog', catalogOf(8, TYPES.toReversed()));
  await expect(tv.tile('item_0')).toBeFocused();
  await expect(tv.page.getByRole('heading', { level: 2 })).toHaveText([
    'Top-ups',
    'Yours to keep',
    'Passes',
    'Subscriptions',
  ]);
});

test('an error gives advice, a code and a way to try again', async ({ tv, page }) => {
  await tv.launch({
    setUp: (options) => {
      const { fetch } = options;
      options.fetch = async (...call) => (window.mended ? fetch(...call) : new Response('<html>'));
    },
  });
  await expect(tv.button('Try again')).toBeFocused();
  await expect(tv.focused).toHaveAccessibleDescription(
    /Try again in a few minutes.*Support code: bad-response/,
  );
  await page.evaluate(() => Object.assign(window, { mended: true }));
  await tv.press('Enter');
  await expect(tv.tile('premium_month')).toBeFocused();
});

test('a signed-out viewer browses, and is asked to sign in only on buying', async ({ tv }) => {
  await tv.launch({ setUp: () => window.sandbox.setAccount(null) });
  await expect(tv.button('Sign in')).toBeVisible();
  await tv.openPurchases();
  await expect(tv.focused).toHaveAccessibleDescription(/Sign in to see your purchases/);
  await tv.press('Escape', 'Enter');
  await expect(tv.dialog).toBeHidden();
  await tv.press('Enter');
  await expect(tv.dialog).toContainText('Sign in to buy');
  await tv.press('Enter');
  await expect(tv.focused).toContainText('Sign in as');
  await tv.press('Enter');
  await expect(tv.balance('coins')).toBeVisible();
  await expect(tv.button('Start free trial')).toBeFocused();
  expect(await tv.sandbox('invoices')).toEqual([]);
  await tv.press('Escape');
  await tv.buy(0);
});

test('hostile text stays text, and a broken image gets the generated tile', async ({ tv, page }) => {
  const title = `<img src=x onerror="window.hacked=1"> {title} $& ${'W'.repeat(120)}`;
  const sandboxCatalog = [{ ...catalogOf(1)[0], title, description: '<script>window.hacked=1</script>' }];
  await tv.launch({ settings: { sandboxCatalog, products: { item_0: { image: 'icon.png' } } } });
  const art = tv.tile('item_0').locator('img');
  await art.evaluate((image) => image.setAttribute('src', 'missing.png'));
  await expect(tv.tile('item_0').locator('.generated')).toBeVisible();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(title);
  expect((await tv.tile('item_0').boundingBox()).width).toBe(384);
  await tv.pay(0);
  await tv.dismiss(`${title} is ready for you.`);
  await tv.openPurchases();
  await expect(page.getByRole('article')).toContainText(title);
  expect(await page.evaluate(() => window.hacked)).toBeUndefined();
});
