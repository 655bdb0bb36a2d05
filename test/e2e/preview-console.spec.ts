import { expect } from '@playwright/test';
import { buildBundles, demoSettings } from '../support/build-store.js';
import { test } from './preview-fixture.js';

const products = { premium_month: { entitlement: 'premium' }, film_tides: {} };
const settings = { appId: demoSettings.appId, products, serverUrl: 'https://shop.invalid' };
const project = (more: object) => ({ 'checkout.config.json': JSON.stringify({ ...settings, ...more }) });

test.beforeAll(() => buildBundles('sandbox', 'preview', 'app', 'console'));

test('the panel opens the support console with demo customers, and no key to type', async ({
  preview,
  page,
  context,
}) => {
  const signIn = { issuer: 'https://login.invalid', clientId: 'tv' };
  const { app, panel, url } = await preview(project({ signIn }), '--server');
  await expect(app.locator('[data-item-id="premium_month"]')).toBeVisible();
  async function openConsole() {
    const opened = context.waitForEvent('page');
    await panel.getByRole('link', { name: 'Open the support console' }).click();
    const desk = await opened;
    await expect(desk.getByRole('heading', { name: 'What needs a person' })).toBeVisible();
    return desk;
  }

  const desk = await openConsole();
  expect(desk.url()).not.toContain('ticket');
  for (const name of ['demo-charged-twice', 'demo-cannot-watch']) {
    await expect(desk.getByRole('link', { name })).toBeVisible();
  }
  await expect(desk.getByRole('button', { name: /^Assign/ })).toBeVisible();
  await desk.screenshot({ path: test.info().outputPath('console.png') });
  await page.screenshot({ path: test.info().outputPath('panel.png') });

  await desk.getByRole('link', { name: 'demo-charged-twice' }).click();
  await expect(desk.getByRole('main')).toContainText(/Free trial.*First charge on.*Began a free trial/);
  await desk.setViewportSize({ width: 1280, height: 830 });
  await desk.screenshot({ path: test.info().outputPath('customer.png') });
  await desk.getByRole('button', { name: /^Cancel/ }).click();
  await expect(desk.getByRole('dialog')).toContainText('the end of the free trial');
  await desk.screenshot({ path: test.info().outputPath('cancel.png') });
  await desk.keyboard.press('Escape');

  const invoices = await app.evaluate('sandbox.invoices()');
  await desk
    .getByRole('searchbox')
    .fill(invoices.find((one) => one.customerId === 'demo-old-account').invoiceId);
  await desk.keyboard.press('Enter');
  await expect(desk.getByRole('main')).toContainText('demo-old-account');

  await openConsole();
  expect(await app.evaluate('sandbox.invoices().length')).toBe(invoices.length);

  const withoutKey = await fetch(`${url}server/v1/admin/overview`, { method: 'POST', body: '{}' });
  const fromAnotherSite = await page.request.get(`${url}__tizen-checkout/console`, {
    headers: { 'Sec-Fetch-Site': 'cross-site' },
  });
  expect([withoutKey.status, fromAnotherSite.status()]).toEqual([401, 403]);
});

test('with serverUrlDev, the server follows the TV to the staging zone', async ({ preview }) => {
  const { app, press } = await preview(project({ serverUrlDev: 'https://staging.invalid' }), '--server');
  const film = app.locator('[data-item-id="film_tides"]');
  await expect(film).toHaveAttribute('data-owned', 'false');
  await app.evaluate("sandbox.setServerType(1); sandbox.pay('film_tides')");
  await expect(film).toHaveAttribute('data-owned', 'true');
  await press('Operating');
  await expect(film).toHaveAttribute('data-owned', 'false');
});
