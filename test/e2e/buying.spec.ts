import { expect, test } from './tv.js';

const OWNABLE = [
  {
    rail: 0,
    id: 'premium_month',
    terms: '7 days free, then pay $9.99 a month',
    lasts: /Free trial\. First payment \w+ \d+/,
  },
  { rail: 1, id: 'pass_day', terms: '24 hours of access', lasts: /Available until \w+ \d+/ },
  { rail: 2, id: 'film_aurora', terms: 'You pay $12.99 once, today.', lasts: /Yours to keep/ },
];

for (const { rail, id, terms, lasts } of OWNABLE) {
  test(`buys ${id}, which then shows how long it lasts and offers no Buy`, async ({ tv, page }) => {
    await tv.open();
    await tv.press(...Array(rail).fill('ArrowDown'));
    await expect(tv.tile(id)).toHaveAttribute('data-owned', 'false');
    await tv.press('Enter');
    await expect(page.getByRole('main')).toContainText(terms);
    await expect(tv.button(/^(Buy for|Start free trial)/)).toBeFocused();
    await tv.press('Escape');
    await tv.buy(0);
    await expect(tv.tile(id)).toBeFocused();
    await expect(tv.tile(id)).toHaveAttribute('data-owned', 'true');
    expect(await tv.sandbox('invoices')).toMatchObject([{ itemId: id, applied: true }]);
    await tv.press('Enter');
    await expect(page.getByRole('main')).toContainText(lasts);
    await expect(tv.button(id === 'film_aurora' ? 'Open' : 'Back')).toBeFocused();
    await expect(tv.button(/^(Buy|Subscribe|Start)/)).toHaveCount(0);
  });
}

test('buys a consumable twice, warned that the balance lives on this TV', async ({ tv, page }) => {
  await tv.open();
  await tv.buy(3);
  await tv.buy(0);
  await page.reload();
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '200');
  await tv.press('ArrowDown', 'ArrowDown', 'ArrowDown', 'Enter');
  await expect(page.getByText('Uninstalling the app erases it.')).toBeVisible();
  await expect(tv.balance('coins')).toBeVisible();
});

test('recovers a purchase whose result was lost', async ({ tv }) => {
  await tv.open();
  await tv.press('ArrowDown', 'ArrowDown', 'ArrowDown', 'Enter', 'Enter');
  await expect(tv.sheet).toBeVisible();
  await tv.press('ArrowDown', 'ArrowDown', 'ArrowDown');
  await expect(tv.focused).toHaveText('Charge but lose the result');
  await tv.press('Enter');
  await tv.dismiss('Your Coins balance is now 100.');
  expect(await tv.sandbox('invoices')).toMatchObject([{ applied: true }]);
});

test('restores a purchase made elsewhere', async ({ tv }) => {
  await tv.open();
  await tv.openPurchases();
  await expect(tv.button('Browse the store')).toBeFocused();
  await tv.sandbox('pay', 'film_tides');
  await tv.press('ArrowRight', 'Enter');
  await tv.dismiss('Your purchases are up to date');
  await expect(tv.button('What the Tides Keep, Yours to keep')).toBeFocused();
});

test('a Restore that finds nothing says so, and that another account may have it', async ({ tv }) => {
  await tv.open();
  await tv.openPurchases();
  await tv.press('ArrowRight', 'Enter');
  await expect(tv.dialog).toContainText(/No purchases were found.*another account may have/);
});

test('sees a refund taken back', async ({ tv }) => {
  await tv.open();
  await tv.buy(2);
  await tv.buy(1);
  for (const { invoiceId } of await tv.sandbox('invoices')) await tv.sandbox('refund', invoiceId);
  await expect(tv.tile('film_aurora')).toHaveAttribute('data-owned', 'false');
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '0');
  await tv.openPurchases();
  await expect(tv.focused).toHaveAccessibleName(/Refunded/);
});

test('cancels a subscription only on confirmation, and keeps its access', async ({ tv }) => {
  await tv.open();
  await tv.buy(0);
  await tv.openPurchases();
  await tv.press('Enter');
  await expect(tv.button('Keep subscription')).toBeFocused();
  await tv.dismiss('Cancel Lumen Premium?');
  expect(await tv.sandbox('invoices')).toMatchObject([{ subscription: { status: 'active' } }]);
  await tv.press('Enter', 'ArrowRight', 'Enter');
  await tv.dismiss('Subscription cancelled');
  await expect(tv.focused).toHaveAccessibleName(/Cancelled\. Available until/);
  expect(await tv.sandbox('invoices')).toMatchObject([{ subscription: { status: 'cancelled-by-buyer' } }]);
  await tv.press('Escape');
  await expect(tv.tile('premium_month')).toHaveAttribute('data-owned', 'true');
});

test('a cancellation asked of one account is not made for the next', async ({ tv, page }) => {
  await tv.open();
  await tv.buy(0);
  const theirs = await tv.sandbox('pay', 'premium_month', 'somebody-else');
  await tv.openPurchases();
  await tv.press('Enter');
  await tv.sandbox('setAccount', 'somebody-else');
  await expect(page.getByText(theirs)).toBeVisible();
  await tv.press('ArrowRight', 'Enter');
  await expect(tv.dialog).toBeHidden();
  expect(await tv.sandbox('invoices', 'somebody-else')).toMatchObject([
    { subscription: { status: 'active' } },
  ]);
});

test('a declined card gives advice and a code, and Buy again', async ({ tv }) => {
  await tv.open();
  await tv.sandbox('nextPayment', 'fail');
  await tv.press('Enter', 'Enter');
  await expect(tv.dialog).toContainText('Check your payment method');
  await tv.dismiss('Support code: payment-failed');
  await expect(tv.button('Start free trial')).toBeFocused();
});

test('a payment that cannot be confirmed is pending, and cannot be made again', async ({ tv, page }) => {
  await tv.launch({
    setUp: (options) => {
      const { fetch } = options;
      const unreachable = () => window.sandbox.invoices().length > 0 && !window.mended;
      options.fetch = (...call) => (unreachable() ? Promise.reject(new TypeError('down')) : fetch(...call));
    },
  });
  await expect(tv.balance('coins')).toBeVisible();
  await tv.pay(3);
  await expect(tv.dialog).toContainText('Please do not pay again', { timeout: 60_000 });
  await tv.press('Enter');
  await expect(tv.focused).toHaveAccessibleName('100 Coins, $0.99, Pending');
  await tv.press('Enter');
  await expect(tv.button('Back')).toBeFocused();
  await expect(tv.button(/^Buy/)).toHaveCount(0);
  await page.evaluate(() => Object.assign(window, { mended: true }));
  await tv.sandbox('advanceClock', 1000);
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '100');
  // Buy is back, but it does not take the focus from under a viewer who is about to press OK.
  await expect(tv.button(/^Buy/)).toBeVisible();
  await expect(tv.button('Back')).toBeFocused();
});

test('the screen is still under the sheet, and Back frees a sheet that never came', async ({ tv, page }) => {
  await page.clock.install();
  await tv.launch({
    setUp: () => {
      window.webapis.billing.buyItem = () => Object.assign(window, { asked: true });
    },
  });
  await expect(tv.balance('coins')).toBeVisible();
  await tv.press('Enter', 'Enter');
  await page.waitForFunction(() => window.asked);
  await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 3000);
  const before = await page.locator('#app').innerHTML();
  await tv.sandbox('setOnline', false);
  await tv.press('ArrowRight', 'Enter', 'Escape');
  await tv.button('Back').dispatchEvent('click');
  expect(await page.locator('#app').innerHTML()).toBe(before);
  await tv.sandbox('setOnline', true);
  await page.clock.fastForward(8000);
  await page.clock.resume();
  await tv.press('Escape');
  await expect(tv.dialog.getByRole('button')).toBeFocused({ timeout: 60_000 });
});
