import type { Page } from '@playwright/test';
import type { Sandbox } from '../../src/sandbox/index.js';

/** The least of a TV. Its payment sheet is the sandbox in this process, so the page holds none of it. */
export async function mockTv(page: Page, sandbox: Sandbox) {
  await page.exposeFunction(
    'pay',
    (app, zone, details) =>
      new Promise((resolve, reject) => sandbox.webapis.billing.buyItem(app, zone, details, resolve, reject)),
  );
  await page.addInitScript((account) => {
    window.webapis = {
      billing: {
        buyItem: (app, zone, details, done, failed) => window.pay(app, zone, details).then(done, failed),
      },
      sso: {
        SsoLoginState: { SSO_NOT_LOGIN: 0, SSO_LOGIN: 1 },
        getLoginStatus: () => 1,
        getLoginUid: () => account,
      },
      productinfo: {
        ProductInfoConfigKey: { CONFIG_KEY_SERVICE_COUNTRY: 1 },
        getSystemConfig: () => 'US',
        getSmartTVServerType: () => 0,
      },
    };
  }, sandbox.status().account);
}
