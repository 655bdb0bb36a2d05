import { expect, test } from '@playwright/test';
import { buildBundles } from '../support/build-store.js';
import { startPreview } from '../support/cli.js';
import { tempDir } from '../support/temp-dir.js';
import { click } from './mouse.js';

const ADMIN_KEY = 'k'.repeat(32);
const settings = {
  appId: 42,
  products: { gems: { balance: 'gems', amount: 50 } },
  sandboxCatalog: [
    { id: 'gems', title: 'Gems', type: 'consumable', price: '0.99' },
    { id: 'pass', title: 'Pass', type: 'limited-period', price: '1.99', periodMinutes: 60 },
  ],
};

test('the preview sells through its server, and the controls act on the DPI that the server calls', async ({
  page,
}) => {
  test.slow();
  await buildBundles();
  const cwd = tempDir({ 'checkout.config.json': JSON.stringify(settings) });
  // A developer's real settings, of which the preview may use only the operator's key.
  const preview = await startPreview(
    cwd,
    { DPI_SECURITY_KEY: 'live', DATABASE_URL: 'none', ADMIN_KEY },
    '--server',
  );
  const store = page.frameLocator('iframe');
  const gems = store.locator('[data-balance="gems"]');
  const events = page.getByRole('list', { name: 'Server events' }).locator('summary');
  const control = (name: string, ...args: unknown[]) =>
    store.locator('body').evaluate((_, [name, args]) => window.sandbox[name](...args), [name, args]);
  const onServer = async () => {
    const headers = { Authorization: 'Bearer viewer-1' };
    return (await fetch(`${preview.url}server/v1/entitlements`, { headers })).json();
  };
  async function buy(id: string) {
    await click(store.locator(`[data-item-id="${id}"]`));
    await expect(store.locator('button:focus:not([data-item-id])')).toBeVisible();
    await page.keyboard.press('Enter');
    await expect(store.getByRole('button', { name: 'Pay', exact: true })).toBeFocused();
    await page.keyboard.press('Enter');
    await expect(store.getByText('Thank you')).toBeVisible();
    await page.reload();
    await expect(gems).toBeVisible();
  }

  try {
    await page.goto(preview.url);
    await expect(gems).toHaveAttribute('data-amount', '0');
    await control('injectFault', { fault: 'lost-reply', call: 'invoice/apply' });
    await buy('gems');
    await expect(gems).toHaveAttribute('data-amount', '50');
    expect(await control('faults')).toEqual([]);
    expect((await onServer()).balances).toEqual({ gems: 50 });
    const asOperator = await page.request.post(`${preview.url}server/v1/admin/entitlements`, {
      headers: { Authorization: `Bearer ${ADMIN_KEY}` },
      data: { customerId: 'viewer-1' },
    });
    expect(await asOperator.json()).toMatchObject({ balances: { gems: 50 } });

    await page.getByRole('button', { name: /^Refund/ }).click();
    await expect(gems).toHaveAttribute('data-amount', '0');
    await expect(events).toHaveText([
      'purchase.refunded gems · viewer-1',
      'purchase.delivered gems · viewer-1',
    ]);

    await buy('pass');
    expect((await onServer()).entitlements).toHaveProperty('pass');
    await control('advanceClock', 2 * 3_600_000);
    await expect.poll(async () => (await onServer()).entitlements).toEqual({});
    await expect(events.first()).toHaveText('entitlement.ended pass · viewer-1');
    await page.screenshot({ path: test.info().outputPath('events.png') });

    await buy('gems');
    await expect(gems).toHaveAttribute('data-amount', '50');
    await page.getByRole('button', { name: /reset/i }).click();
    await expect(gems).toHaveAttribute('data-amount', '0');
    expect((await onServer()).balances).toEqual({});
    await expect(events).toHaveCount(0);
  } finally {
    await preview.stop();
  }
});
