import { expect } from '@playwright/test';
import { buildBundles } from '../support/build-store.js';
import { packageFile, test } from './preview-fixture.js';

const products = { film: { entitlement: 'film' } };
const film = { id: 'film', title: 'Film', type: 'non-consumable', price: '4.99' };

/** The price rises as the viewer chooses the card, so that no sync can have shown it. */
const PAGE = `<!doctype html><meta charset="utf-8">
  <script src="library.js"></script><script src="screens.js"></script>
  <script>
    var checkout = TizenCheckout.createCheckout(${JSON.stringify({ appId: '42', products })});
    TizenCheckoutUI.createScreens(checkout, {
      onEvent: ({ type }) => type === 'selected' && sandbox.setCatalog([${JSON.stringify({ ...film, price: '7.99' })}]),
    }).presentPaywall({ entitlement: 'film' });
  </script>`;

test.beforeAll(() => buildBundles());

test('with a server, a price that rose under the paywall is shown before any sheet asks it', async ({
  preview,
  page,
}) => {
  const files = {
    'checkout.config.json': JSON.stringify({ appId: '42', products, sandboxCatalog: [film] }),
    'dist/index.html': PAGE,
    'dist/library.js': packageFile('lib/web/tizen-checkout.js'),
    'dist/screens.js': packageFile('lib/web/tizen-checkout-ui.js'),
  };
  const { app } = await preview(files, '--app', 'dist', '--server');
  const card = app.locator('[data-item-id="film"]');
  const pay = app.getByRole('button', { name: 'Pay', exact: true });
  await expect(card).toBeFocused();
  await expect(card).toContainText('$4.99');
  await page.keyboard.press('Enter');
  await expect(app.getByText('This offer has changed')).toBeVisible();
  await expect(pay).toHaveCount(0);

  await page.keyboard.press('Enter');
  await expect(card).toBeFocused();
  await expect(card).toContainText('$7.99');
  await page.keyboard.press('Enter');
  await expect(pay).toBeFocused();
});
