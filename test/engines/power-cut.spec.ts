import { randomBytes } from 'node:crypto';
import { createSandbox } from '../../src/sandbox/index.js';
import { serveSandbox } from '../../src/sandbox/node.js';
import { buildStore } from '../support/build-store.js';
import { tempDir } from '../support/temp-dir.js';
import { expect, test } from './fixtures.js';

const appId = '3201901000042';
const securityKey = randomBytes(32).toString('base64');

/** Stands where a TV has its own script. The test plays the payment sheet. */
const webapisFor = (account: string) => `window.webapis = {
  billing: { buyItem: (app, zone, details, done) => { window.order = [app, zone, details]; window.paid = done; } },
  sso: { getLoginUid: () => ${JSON.stringify(account)} },
  productinfo: { getSystemConfig: () => 'US', getSmartTVServerType: () => 0 },
};`;

test('a power cut as DPI answers invoice/apply leaves the balance, once', async ({ start }) => {
  const catalog = [{ id: 'gems', title: 'Gems', type: 'consumable', price: '0.99' }] as const;
  const sandbox = createSandbox({ appId, securityKey, catalog });
  const server = await serveSandbox(sandbox);
  try {
    const { url } = await buildStore({
      settings: { appId, dpiUrl: server.dpiUrl, products: { gems: { balance: 'gems', amount: 50 } } },
      env: { DPI_SECURITY_KEY: securityKey },
      files: { 'public/$WEBAPIS/webapis/webapis.js': webapisFor(sandbox.status().account) },
    });
    const profile = tempDir();
    const before = await start({ profile });
    await before.open(url);
    await before.balance('gems').toBe('0');
    await before.press('OK', 'OK');
    await before.poll('window.order').toHaveLength(3);
    const order = await before.run('window.order');
    const answer = await new Promise((paid, failed) =>
      sandbox.webapis.billing.buyItem(...order, paid, failed),
    );
    const cut = new Promise((resolve) => {
      sandbox.subscribe(({ name }) => name === 'invoice/apply' && resolve(before.kill()));
    });
    // The browser may be gone before it can answer this.
    before.run(`window.paid(${JSON.stringify(answer)})`).catch(() => {});
    expect(await cut).toEqual([null, 'SIGKILL']);
    expect(sandbox.invoices()).toMatchObject([{ applied: true }]);

    const after = await start({ profile });
    await after.open(url);
    await after.balance('gems').toBe('50');
    await after.press('Up', 'Right', 'OK', 'Up', 'OK');
    await after.text('[role=dialog]').toContain('Your purchases are up to date');
    await after.balance('gems').toBe('50');
    expect(await after.run('document.querySelectorAll("article").length')).toBe(1);

    // DPI does not give an applied invoice back, so the 50 came from the disk.
    const elsewhere = await start();
    await elsewhere.open(url);
    await elsewhere.balance('gems').toBe('0');
  } finally {
    await server.close();
  }
});
