import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { SignJWT } from 'jose';
import { createSandbox } from '../../src/sandbox/index.js';
import { serveSandbox } from '../../src/sandbox/node.js';
import { buildStore } from '../support/build-store.js';
import { startServer } from '../support/serve.js';
import { mockTv } from './mock-tv.js';

const appId = '3201901000042';
const securityKey = randomBytes(32).toString('hex');
const secret = randomBytes(32).toString('hex');
const catalog = [{ id: 'gems', title: 'Gems', type: 'consumable', price: '0.99' }] as const;

test('a build with serverUrl holds no key, and its balance outlives a wipe and an outage', async ({
  browser,
}) => {
  test.slow();
  const sandbox = createSandbox({ appId, securityKey, catalog });
  const dpi = await serveSandbox(sandbox);
  const settings = { appId, dpiUrl: dpi.dpiUrl, products: { gems: { balance: 'gems', amount: 50 } } };
  const login = { CHECKOUT_AUTH: 'jwt', JWT_SECRET: secret, JWT_ISSUER: 'login', JWT_AUDIENCE: 'store' };
  const env = { DPI_SECURITY_KEY: securityKey, ...login };
  const server = await startServer(settings, env);
  try {
    const token = await new SignJWT({ iss: 'login', aud: 'store', sub: 'member-7' })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('1h')
      .sign(new TextEncoder().encode(secret));
    const { dir, url } = await buildStore({
      settings: { ...settings, serverUrl: server.url, accountScript: 'account.js' },
      env,
      files: {
        'public/account.js': `window.CHECKOUT_ACCOUNT = { customerId: 'member-7', getToken: () => '${token}' };`,
      },
    });
    for (const file of readdirSync(dir, { recursive: true, withFileTypes: true })) {
      if (!file.isFile()) continue;
      expect(readFileSync(join(file.parentPath, file.name), 'utf8')).not.toMatch(
        RegExp(`${securityKey}|${secret}`),
      );
    }

    /** Each page has a profile of its own, as after a reinstall. */
    async function install() {
      const page = await browser.newPage();
      await mockTv(page, sandbox);
      await page.goto(url);
      return { page, gems: page.locator('[data-balance="gems"]') };
    }

    const first = await install();
    await expect(first.gems).toHaveAttribute('data-amount', '0');
    await expect(first.page.locator('[data-item-id="gems"]')).toBeFocused();
    await first.page.keyboard.press('Enter');
    await expect(first.page.locator('button:focus:not([data-item-id])')).toBeVisible();
    await first.page.keyboard.press('Enter');
    await expect(first.page.getByText('Thank you')).toBeVisible();
    expect(sandbox.invoices()).toMatchObject([{ customerId: 'member-7', applied: true }]);
    await first.page.close();

    const { page, gems } = await install();
    await expect(gems).toHaveAttribute('data-amount', '50');

    // What the server answers while its database is down.
    const error = { code: 'storage-unavailable', message: 'Down', retryable: true };
    const headers = { 'Access-Control-Allow-Origin': '*' };
    await page.route('**/v1/sync', (route) => route.fulfill({ status: 503, headers, json: { error } }));
    await page.reload();
    await expect(page.getByRole('status')).toContainText(/Try again in a few minutes.*storage-unavailable/);
    await page.unrouteAll();

    await server.stop();
    const failed = page.waitForEvent('requestfailed', (request) => request.url().endsWith('/v1/sync'));
    await page.reload();
    await failed;
    await expect(gems).toHaveAttribute('data-amount', '50');
    await expect(page.locator('[data-item-id="gems"]')).toBeVisible();
    await page.close();
  } finally {
    await server.stop();
    await dpi.close();
  }
});
