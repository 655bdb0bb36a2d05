import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './guest.js';
import { PLANS } from './host.js';

const DAY_MS = 86_400_000;

test('offers all that gives the entitlement, with terms, and resolves when paid', async ({ app, page }) => {
  await app.openPaywall();
  const names = await page.locator('[data-item-id]').evaluateAll((all) => all.map((card) => card.ariaLabel));
  expect(names).toEqual([
    'Monthly, $9.99 a month, 7-day free trial, Start free trial',
    'Yearly, $95.99 a year, $8.00 a month, Save 19%, Subscribe',
    'Three months, $26.99 every 3 months, $9.00 a month, Save 9%, Subscribe',
    'Weekend Pass, $3.99 for 48 hours, Buy',
    'Lifetime, $249.00, Buy',
  ]);
  await expect(app.focused).toHaveAccessibleDescription(
    /7 days free, then pay \$9\.99 a month.*until you cancel/,
  );
  const { violations } = await new AxeBuilder({ page }).include('tizen-checkout-screens').analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);

  await app.press('ArrowRight');
  await expect(app.focused).toHaveAccessibleDescription(/^You pay \$95\.99 a year, starting today/);
  await app.sandbox('nextPayment', 'fail');
  await app.press('Enter');
  await app.dismiss('Check your payment method');
  await app.payForCard();
  await app.poll('results').toEqual(['unlocked']);
  await expect(page.locator('#watch')).toBeFocused();
  const year = { screen: 'paywall', entitlement: 'premium', productId: 'year' };
  expect(await app.run('events.map((event) => ({ ...event, error: event.error?.code }))')).toMatchObject([
    { type: 'shown' },
    { type: 'selected', ...year },
    { type: 'failed', ...year, error: 'payment-failed' },
    { type: 'selected', ...year },
    { type: 'bought', ...year },
    { type: 'closed', status: 'unlocked' },
  ]);
});

test('draws nothing for a subscriber, whether that is known at once or soon', async ({ app, page }) => {
  await app.open();
  await app.sandbox('pay', 'month');
  // The clock stands still, so that a busy machine does not make the wait a long one.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 1000);
  await app.run(`new MutationObserver(() => { window.drew = true; }).observe(document.documentElement, { childList: true });
    checkout.dispose();
    checkout = TizenCheckout.createCheckout({ ...options, customerId: 'new', fetch: (...call) => fetched.then(() => options.fetch(...call)) });
    var fetched = new Promise((resolve) => { window.answer = resolve; });
    sandbox.pay('month', 'new'); setUpScreens(); present(); 0`);
  expect(await app.run('[checkout.has("premium"), results]')).toEqual([undefined, []]);
  await app.run('answer()');
  await app.poll('results').toEqual(['unlocked']);
  await app.run('present()');
  expect(await app.run('[results, events, window.drew]')).toEqual([['unlocked', 'unlocked'], [], undefined]);
});

test('a long wait is shown, and can be left', async ({ app }) => {
  await app.launch({ setUp: () => window.sandbox.injectFault({ call: '*', fault: 'hang', times: 1000 }) });
  await app.press('Enter');
  await expect(app.focused).toHaveText('One moment…');
  await app.back();
  await app.poll('results').toEqual(['closed']);
});

test('no network has a screen, which gives way to the offers', async ({ app }) => {
  await app.launch({ setUp: () => window.sandbox.setOnline(false) });
  await app.press('Enter');
  await expect(app.focused).toHaveAccessibleDescription(/offers could not be loaded.*network connection/);
  await app.sandbox('setOnline', true);
  await expect(app.tile('month')).toBeFocused();
});

test('an OK that was meant for what the cards replaced pays nothing', async ({ app, page }) => {
  await app.launch({ setUp: () => window.sandbox.setOnline(false) });
  await app.press('Enter');
  await expect(app.button('Try again')).toBeFocused();
  await page.evaluate(() => {
    const now = performance.now();
    performance.now = () => now + (window.later ?? 0);
  });
  await app.sandbox('setOnline', true);
  await expect(app.tile('month')).toBeFocused();
  await app.press('Enter');
  expect(await app.run('events.map(({ type }) => type)')).toEqual(['shown']);
  await app.run('window.later = 1000');
  await app.press('Enter');
  await expect(app.sheet).toBeVisible();
});

test('an error says how to reach support, and nothing on sale is said; both can be left', async ({ app }) => {
  await app.launch({ setUp: () => window.sandbox.setCountry('AQ') });
  await app.press('Enter');
  await expect(app.focused).toHaveAccessibleDescription(/contact support\. Contact: help@example\.com/);
  await expect(app.overlay.locator('.qr')).toBeVisible();
  await app.press('ArrowRight', 'Enter');
  await app.sandbox('setCountry', 'US');
  await app.poll('checkout.getState().status').toBe('ready');
  await app.run('present({ entitlement: "nothing" })');
  await expect(app.focused).toHaveAccessibleDescription(/^Nothing on sale/);
  await app.back();
  await app.run('screens.presentPaywall().then(({ status }) => results.push(status))');
  await app.poll('results').toEqual(['closed', 'closed', 'closed']);
});

test('resolves when access arrives from elsewhere', async ({ app }) => {
  await app.openPaywall();
  await app.sandbox('pay', 'weekend');
  await app.poll('results').toEqual(['unlocked']);
});

test('cannot be closed during a payment, and resolves pending if that cannot be confirmed', async ({
  app,
}) => {
  await app.launch({
    setUp: (options) => {
      const { fetch } = options;
      const gate = new Promise((open) => Object.assign(window, { openGate: open }));
      options.fetch = (...call) =>
        window.sandbox.invoices().length
          ? gate.then(() => Promise.reject(new TypeError('down')))
          : fetch(...call);
    },
  });
  await app.press('Enter');
  await expect(app.tile('month')).toBeFocused();
  await app.payForCard();
  await expect(app.dialog).toContainText('Checking your payment');
  await app.press('Escape', 'Escape');
  expect(await app.run('results')).toEqual([]);
  await app.run('openGate()');
  await expect(app.dialog).toContainText('Please do not pay again', { timeout: 60_000 });
  await app.press('Enter');
  await app.poll('results').toEqual(['pending']);
  await app.press('Enter');
  await expect(app.focused).toHaveAccessibleDescription(/Please do not pay again/);
  await expect(app.tile('weekend')).toHaveCount(0);
  await app.press('Enter');
  await app.poll('results').toEqual(['pending', 'pending']);
});

test('access that arrived unseen stops the payment before the sheet', async ({ app }) => {
  await app.openPaywall();
  await app.run(`sandbox.pay('weekend');
    document.querySelector('tizen-checkout-screens').shadowRoot.activeElement.click()`);
  await app.poll('results').toEqual(['unlocked']);
  expect(await app.sandbox('invoices')).toMatchObject([{ itemId: 'weekend' }]);
});

test('a former subscriber is offered no trial', async ({ app }) => {
  await app.open();
  await app.run(`sandbox.pay('month'); checkout.sync().then(() => checkout.cancelSubscription('month'))`);
  await app.sandbox('advanceClock', 60 * DAY_MS);
  await app.poll('checkout.has("premium")').toBe(false);
  await app.press('Enter');
  await expect(app.focused).toHaveAccessibleName('Monthly, $9.99 a month, Subscribe');
  await expect(app.overlay.getByRole('main')).not.toContainText(/trial|free/);
});

test('terms are an address and a QR code, and Restore finds a purchase', async ({ app }) => {
  await app.openPaywall();
  await app.press('ArrowDown', 'ArrowRight', 'Enter');
  await expect(app.dialog.locator('.qr')).toBeVisible();
  await app.dismiss('https://example.com/terms');
  await app.sandbox('pay', 'life');
  await app.press('ArrowLeft', 'Enter');
  await app.poll('results').toEqual(['unlocked']);
});

test('the store and the purchases screen resolve when the viewer backs out, or opens a product', async ({
  app,
}) => {
  await app.open();
  await app.run(`screens.presentStore({ productId: 'gems' }).then(() => results.push('details')); 0`);
  await expect(app.button('Buy for $0.99')).toBeFocused();
  await app.back();
  await app.run(`sandbox.pay('month'); checkout.sync()`);
  await app.run(`screens.presentPurchases().then(() => results.push('purchases')); 0`);
  await app.press('Enter', 'ArrowRight', 'Enter');
  await app.dismiss('Subscription cancelled');
  await app.back();
  await app.poll('results').toEqual(['details', 'purchases']);

  await app.run(`checkout.dispose(); options.products.month.open = 'player.html';
    checkout = TizenCheckout.createCheckout(options);
    setUpScreens({ onOpen: ({ id }) => results.push(id + ' ' + document.activeElement.id) });
    screens.presentStore({ productId: 'month' }); 0`);
  await expect(app.button('Open')).toBeFocused();
  await app.press('Enter');
  await app.poll('results[2]').toBe('month watch');
});

for (const [locale, country, action] of [
  ['en-US', 'US', 'Start free trial'],
  ['de-DE', 'DE', 'Gratis testen'],
  ['ar-JO', 'JO', 'جرّب مجانًا'],
]) {
  test.describe(locale, () => {
    test.use({ locale });
    test('one, two and five cards fit, and arrows move the way they point', async ({ app, page }, info) => {
      await app.open();
      await app.sandbox('setCountry', country);
      await app.run(
        `present({ title: 'The Last Aurora', text: 'A lone pilot follows the northern lights to the edge of the map.' })`,
      );
      for (const count of [1, 2, 5]) {
        await app.sandbox('setCatalog', PLANS.slice(0, count));
        await expect(page.locator('.plan')).toHaveCount(count);
        await expect(app.focused).toContainText(action);
        if (process.env.SCREENSHOTS) await page.screenshot({ path: info.outputPath(`paywall-${count}.png`) });
        const cut = await page
          .locator('.plans, .plan > span, .paywall-links, .terms li')
          .evaluateAll((all) =>
            all.filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.textContent),
          );
        expect(cut).toEqual([]);
      }
      await app.press(country === 'JO' ? 'ArrowLeft' : 'ArrowRight');
      await expect(app.tile('year')).toBeFocused();
    });
  });
}
