import { expect, test } from '@playwright/test';
import { createSandbox, serveSandbox } from '../../src/sandbox/node.js';
import { AUDIENCE, startRealLogin } from '../account/real-login.js';
import { buildStore } from '../support/build-store.js';
import { startServer } from '../support/serve.js';
import { mockTv } from './mock-tv.js';

const catalog = [{ id: 'gems', title: 'Gems', type: 'consumable', price: '0.99' }] as const;

test('a viewer signs in at a real login and buys through the server, until the web deactivates the TV', async ({
  page,
}) => {
  test.slow();
  const sandbox = createSandbox({ catalog });
  const [dpi, login] = [await serveSandbox(sandbox), await startRealLogin({ jwt: true })];
  const { issuer } = login;
  const settings = {
    appId: sandbox.appId,
    dpiUrl: dpi.dpiUrl,
    products: { gems: { balance: 'gems', amount: 50 } },
  };
  const server = await startServer(settings, {
    DPI_SECURITY_KEY: sandbox.securityKey,
    CHECKOUT_AUTH: 'jwt',
    JWT_ISSUER: issuer,
    JWT_AUDIENCE: AUDIENCE,
    JWT_JWKS_URL: `${issuer}/jwks`,
  });
  try {
    const { url } = await buildStore({
      settings: { ...settings, serverUrl: server.url, signIn: { issuer, clientId: 'tv' } },
    });
    const [seen, tokens] = [[], []];
    page.on('console', (message) => seen.push(message.text()));
    page.on('request', (request) => {
      seen.push(request.url());
      const token = request.headers().authorization?.replace('Bearer ', '');
      if (token) tokens.push(token);
    });
    await mockTv(page, sandbox);
    await page.goto(url);
    const [code, gems] = [page.locator('[data-user-code]'), page.locator('[data-balance="gems"]')];
    // The screens drop an OK that comes too soon after a payment's button appeared.
    const pressOkUntil = (locator) =>
      expect(async () => {
        if (!(await locator.isVisible())) await page.keyboard.press('Enter');
        await expect(locator).toBeVisible({ timeout: 3000 });
      }).toPass();

    await expect(page.locator('[data-item-id="gems"]')).toBeFocused();
    await pressOkUntil(code);
    await login.approve(await login.enterCode(await code.getAttribute('data-user-code')), 'ada');
    await expect(gems).toHaveAttribute('data-amount', '0');
    await page.keyboard.press('Enter');
    await expect(async () => {
      if (!sandbox.invoices().length) await page.keyboard.press('Enter');
      await expect(gems).toHaveAttribute('data-amount', '50', { timeout: 3000 });
    }).toPass();
    expect(sandbox.invoices()).toMatchObject([{ customerId: 'ada', applied: true }]);

    for (const relaunches of [1, 2]) {
      const checked = page.waitForResponse(`${issuer}/token`);
      const before = await savedToken(page);
      await page.reload();
      expect((await checked).status(), `relaunch ${relaunches}`).toBe(200);
      await expect.poll(() => savedToken(page)).not.toBe(before);
      await expect(gems).toHaveAttribute('data-amount', '50');
    }

    await login.deactivateAll();
    await page.reload();
    await expect(page.getByRole('button', { name: /Sign in/ })).toBeVisible();
    await expect(gems).toBeHidden();
    expect(tokens.length).toBeGreaterThan(0);
    for (const token of tokens) expect(seen.join() + server.output.stdout).not.toContain(token);
  } finally {
    await server.stop();
    await dpi.close();
    login.close();
  }
});

function savedToken(page) {
  return page.evaluate(
    () =>
      new Promise((resolve) => {
        indexedDB.open('tizen-checkout-login').onsuccess = ({ target }) => {
          const all = target.result.transaction('logins').objectStore('logins').getAll();
          all.onsuccess = () => resolve(all.result[0].login.refreshToken);
        };
      }),
  );
}
