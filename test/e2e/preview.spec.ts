import { expect, type Page, test } from '@playwright/test';
import { buildBundles, demoSettings } from '../support/build-store.js';
import { startPreview } from '../support/cli.js';
import { projectDir } from '../support/demo.js';

let preview: Awaited<ReturnType<typeof startPreview>> | undefined;

test.beforeAll(() => buildBundles());
test.afterEach(() => preview?.stop());

async function openPreview(page: Page, settings: object, env?: Record<string, string>, files = {}) {
  preview = await startPreview(projectDir(settings, files), env);
  await page.goto(preview.url);
  return page.frameLocator('iframe');
}

async function buyFocusedProduct(page: Page) {
  const store = page.frameLocator('iframe');
  await expect(store.locator('[data-item-id]:focus')).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(store.locator('button:focus:not([data-item-id])')).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(store.getByRole('button', { name: 'Pay', exact: true })).toBeFocused();
  await page.keyboard.press('Enter');
}

test('the store runs beside the controls, sells by keys, and remembers across a reload', async ({ page }) => {
  const store = await openPreview(page, demoSettings);
  const premium = store.locator('[data-item-id="premium_month"]');
  await expect(premium).toBeFocused();
  await expect(premium).toHaveAttribute('data-owned', 'false');

  const screen = await page.locator('iframe').boundingBox();
  const control = await page.getByRole('button', { name: /reset/i }).boundingBox();
  expect(screen.width / screen.height).toBeCloseTo(16 / 9, 1);
  expect(control.x).toBeGreaterThanOrEqual(screen.x + screen.width);

  await buyFocusedProduct(page);
  await expect(premium).toHaveAttribute('data-owned', 'true');
  await expect(page.getByText('charged for premium_month')).toBeVisible();

  await page.reload();
  await expect(premium).toHaveAttribute('data-owned', 'true');
});

test("real settings are previewed with the seller's products, and no request leaves", async ({ page }) => {
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  const store = await openPreview(
    page,
    { appId: 42, name: 'Gem Shop', products: { gems: { balance: 'gems', amount: 50 } } },
    { DPI_SECURITY_KEY: 'live-key' },
  );
  await expect(store.getByText('Gem Shop').first()).toBeVisible();
  await buyFocusedProduct(page);
  await expect(store.locator('[data-balance="gems"]')).toHaveAttribute('data-amount', '50');

  expect(requests.filter((url) => !url.startsWith(preview.url) || url.includes('WEBAPIS'))).toEqual([]);
  expect(await (await fetch(`${preview.url}settings.js`)).text()).not.toContain('live-key');
});

test("the controls go on working in a product's page, and after the return from it", async ({ page }) => {
  const settings = { appId: 42, products: { film: { open: 'watch/film.html' } } };
  const film = '<h1>Playing</h1><script>onkeydown = (e) => e.key === "Escape" && history.back()</script>';
  const store = await openPreview(page, settings, {}, { 'public/watch/film.html': film });
  await buyFocusedProduct(page);
  await expect(store.getByRole('button', { name: 'Open' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(store.getByText('Playing')).toBeVisible();

  await page.getByRole('button', { name: 'Refund' }).click();
  await expect(page.locator('[data-invoice-id]')).toContainText('refunded');
  await page.keyboard.press('Escape');
  await expect(store.locator('[data-item-id="film"]')).toHaveAttribute('data-owned', 'false');
  await expect(page.getByRole('list', { name: 'Calls' })).toContainText('invoice/list');

  // Another port is another site.
  const elsewhere = 'http://127.0.0.1:1024/film';
  await page.route(elsewhere, (route) => route.fulfill({ contentType: 'text/html', body: film }));
  await page.frames()[1].goto(elsewhere);
  await expect(page.getByText('a page of another site')).toBeVisible();
  await page.getByRole('button', { name: 'Relaunch' }).click();

  await page.getByRole('combobox', { name: 'Language' }).selectOption('de');
  await expect(store.getByText('Käufe').first()).toBeVisible();
});
