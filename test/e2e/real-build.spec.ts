import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { createSandbox } from '../../src/sandbox/index.js';
import { serveSandbox } from '../../src/sandbox/node.js';
import { buildStore } from '../support/build-store.js';
import { tempDir } from '../support/temp-dir.js';
import { mockTv } from './mock-tv.js';

const appId = '3201901000042';
const securityKey = randomBytes(32).toString('base64');
const env = { DPI_SECURITY_KEY: securityKey };

for (const ownAccounts of [false, true]) {
  test(`a real build sells from file:// to ${ownAccounts ? "the seller's own" : 'a Samsung'} account`, async ({
    page,
  }) => {
    const catalog = [{ id: 'gems', title: 'Gems', type: 'consumable', price: '0.99' }] as const;
    const sandbox = createSandbox({ appId, securityKey, catalog });
    const server = await serveSandbox(sandbox);
    try {
      const { url } = await buildStore({
        settings: {
          appId,
          dpiUrl: server.dpiUrl,
          products: { gems: { balance: 'gems', amount: 50 } },
          accountScript: ownAccounts ? 'account.js' : undefined,
        },
        env,
        files: { 'public/account.js': "window.CHECKOUT_ACCOUNT = { customerId: () => 'member-7' };" },
      });
      const errors: Error[] = [];
      page.on('pageerror', (error) => errors.push(error));
      await mockTv(page, sandbox);
      await page.goto(url);

      await expect(page.locator('[data-item-id="gems"]')).toBeFocused();
      await page.keyboard.press('Enter');
      await expect(page.locator('button:focus:not([data-item-id])')).toBeVisible();
      await page.keyboard.press('Enter');

      const customerId = ownAccounts ? 'member-7' : sandbox.status().account;
      await expect
        .poll(() => sandbox.invoices())
        .toMatchObject([{ itemId: 'gems', customerId, applied: true }]);
      await page.reload();
      await expect(page.locator('[data-balance="gems"]')).toHaveAttribute('data-amount', '50');
      expect(errors).toEqual([]);
    } finally {
      await server.close();
    }
  });
}

test('a real build holds no sandbox code, even where the demo was built before', async () => {
  const outDir = tempDir();
  const marks = ['Simulated payment', 'data-sandbox-sheet', 'advanceClock', 'premium_month'];
  const marksFound = () => {
    const files = readdirSync(outDir, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const all = files.map((file) => readFileSync(join(file.parentPath, file.name), 'utf8')).join();
    return marks.filter((mark) => all.includes(mark));
  };
  await buildStore({ outDir });
  expect(marksFound()).toEqual(marks);
  await buildStore({ settings: { appId }, env, outDir });
  expect(marksFound()).toEqual([]);
});

test('the bundles leave no globals behind but their own', async ({ page }) => {
  const globals = () => page.evaluate(() => Object.keys(window));
  const { dir, url } = await buildStore();
  await page.goto(pathToFileURL(join(dir, 'icon.png')).href);
  const before = await globals();
  await page.goto(url);
  await expect(page.locator('[data-item-id]:focus')).toBeVisible();
  const added = (await globals()).filter(
    (name) => !before.includes(name) && !name.startsWith('__playwright'),
  );
  expect(added.sort()).toEqual([
    'CHECKOUT_LANGUAGE',
    'CHECKOUT_SANDBOX',
    'CHECKOUT_SETTINGS',
    'TIZEN_CHECKOUT_PREVIEW_ACCOUNT',
    'sandbox',
    'tizen',
    'webapis',
  ]);
});
