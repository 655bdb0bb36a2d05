import { buildStore } from '../support/build-store.js';
import { expect, test } from './tv.js';

const CASES = [
  { missing: 'billing', says: /Samsung Checkout is not available.*Support code: billing-missing/ },
  { missing: 'sso', says: /sign-in is not available.*Support code: sso-missing/ },
  { missing: 'webapis', says: /Samsung Checkout is not available.*Support code: webapis-missing/ },
];

for (const { missing, says } of CASES) {
  test(`a real build with no ${missing} says so, and never falls back to the sandbox`, async ({
    tv,
    page,
  }) => {
    const { url } = await buildStore({ settings: { appId: '1' }, env: { DPI_SECURITY_KEY: 'key' } });
    const requested = [];
    page.on('request', (request) => requested.push(request.url()));
    await page.addInitScript((missing) => {
      window.webapis = {
        billing: { buyItem() {} },
        sso: { getLoginUid: () => 'ann' },
        productinfo: { getSystemConfig: () => 'US', getSmartTVServerType: () => 0 },
      };
      delete (missing === 'webapis' ? window : window.webapis)[missing];
      // Even with a sandbox at hand.
      Object.defineProperty(window, 'CHECKOUT_SANDBOX', {
        get: () => Object.assign(window, { sandboxUsed: true }),
      });
    }, missing);
    await page.goto(url);
    await expect(tv.button('Try again')).toBeFocused();
    await tv.press('Enter');
    await expect(page.getByRole('main')).toContainText(says);
    await expect(page.locator('[data-item-id], .demo')).toHaveCount(0);
    expect(await page.evaluate(() => [window.sandboxUsed, window.sandbox])).toEqual([undefined, undefined]);
    expect(requested.filter((address) => /^http|sandbox/.test(address))).toEqual([]);
  });
}
