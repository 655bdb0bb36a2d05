import { expect, test } from './tv.js';

test('a trial is called one until its first payment', async ({ tv, page }) => {
  await tv.open();
  await tv.buy(0);
  await tv.openPurchases();
  await expect(page.getByRole('article')).toHaveAccessibleName(/\$0\.00, Free trial/);
  await tv.press('Enter');
  await tv.dismiss('You will not be charged, and');
  await tv.sandbox('advanceClock', 8 * 86_400_000);
  await expect(page.getByRole('article')).toHaveAccessibleName(/\$9\.99, Delivered/);
  await expect(tv.focused).toHaveAccessibleName(/^Lumen Premium, Renews /);
});

test('a subscription from the Galaxy Store is managed there, with no Cancel', async ({ tv, page }) => {
  await tv.open();
  await tv.buy(0);
  await tv.sandbox('setOnline', false);
  await tv.rewriteInvoices({ source: 'galaxy-store' });
  await expect(tv.tile('premium_month')).toHaveAttribute('data-owned', 'true');
  await tv.openPurchases();
  await expect(tv.focused).toHaveAccessibleName(/Managed in the Galaxy Store$/);
  await expect(page.getByRole('main')).not.toContainText('Cancel');
  await tv.press('Enter');
  await expect(tv.focused).toHaveAccessibleDescription(/Managed in the Galaxy Store/);
  await expect(page.getByRole('main')).not.toContainText(/cancel/i);
});

test("the seller's own titles have a rail, and say Rent or Buy", async ({ tv, page }) => {
  await tv.launch({
    setUp: (options) => {
      const film = { title: 'Dunes', price: '3.99', currency: 'USD', grant: {} };
      const dynamic = (info) => ({ itemId: 'films', info });
      const products = [
        { ...film, id: 'rent', type: 'limited-period', periodMinutes: 2880, dynamic: dynamic('rental') },
        { ...film, id: 'pass', type: 'limited-period', periodMinutes: 2880 },
        { ...film, id: 'keep', type: 'non-consumable', dynamic: dynamic('purchase') },
      ];
      options.cache = { get: (key) => (key.startsWith('catalog') ? products : undefined), set() {} };
      window.sandbox.injectFault({ call: 'cont/list', fault: 'hang', times: 1000 });
    },
  });
  await expect(page.getByRole('region', { name: 'Rent or buy' }).locator('.tile-price')).toHaveText([
    'Rent for $3.99 · 48 hours',
    'Buy for $3.99',
  ]);
  await expect(page.getByRole('region', { name: 'Passes' }).getByRole('button')).toHaveCount(1);
  await tv.press('Enter');
  await expect(tv.button('Rent for $3.99')).toBeFocused();
  await expect(page.getByRole('main')).toContainText(/^Rental.*48 hours of access/);
  await tv.press('Escape', 'ArrowRight', 'Enter');
  await expect(tv.button('Buy for $3.99')).toBeFocused();
});
