import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { serve } from '@hono/node-server';
import { test as base, expect } from '@playwright/test';
import { Hono } from 'hono';
import { runNode } from '../../scripts/process.mjs';
import { customerCode } from '../../src/checkout/ledger/customer-id.js';
import { createGalaxySandbox, createSandbox } from '../../src/sandbox/node.js';
import { routeName } from '../../src/server/core/operations.js';
import { addKey, removeKey } from '../../src/server/features/operators/keys.js';
import { describeOperations, openServer } from '../../src/server/server.js';
import { freshDatabaseUrl, HAS_POSTGRES } from '../support/databases.js';

const DAY = 86_400_000;
const BY_TEST = { actor: { name: 'command (root)', role: 'admin' } };
const CATALOG = [
  { id: 'coins', title: '500 coins', type: 'consumable', price: '4.99' },
  { id: 'aurora', title: 'The Last Aurora', type: 'non-consumable', price: '12.99' },
  { id: 'month', title: 'Monthly', type: 'subscription', price: '9.99', cycle: { unit: 'month', every: 1 } },
  { id: 'vod', title: 'Films', type: 'dynamic', price: '1' },
];
const rental = (title) => ({
  id: `${title.toLowerCase()}_rent`,
  title,
  rentalMinutes: 2880,
  prices: { US: { price: '3.90', currency: 'USD' } },
});
const DYNAMIC = {
  vod: { shareCategory: 'film', taxCategory: 'video', titles: [rental('Dune'), rental('Reef')] },
};
const PUBLIC_PATHS = [
  '/console/sign-in',
  '/console/sign-out',
  ...[...describeOperations().keys()].map((name) => `/v1/admin/${routeName(name)}`),
];
const PRODUCTS = { coins: { balance: 'coins', amount: 500 }, month: { entitlement: 'premium' } };

/** A server that is mounted under a path of a seller's own service, on a sandbox. */
async function openShop(kind) {
  const sandbox = createSandbox({ catalog: CATALOG, now: () => Date.UTC(2027, 0, 10, 12) });
  const galaxy = createGalaxySandbox({ now: sandbox.now });
  const { server, context } = await openServer({
    appId: sandbox.appId,
    securityKey: sandbox.securityKey,
    auth: { mode: 'samsung-uid' },
    products: PRODUCTS,
    dynamicProducts: DYNAMIC,
    galaxyStore: galaxy.options,
    dpiUrl: 'http://dpi.invalid/openapi',
    fetch: (url, init) => (url.startsWith(galaxy.options.url) ? galaxy : sandbox).fetch(url, init),
    now: sandbox.now,
    logger: { info() {}, warn() {}, error() {} },
    backgroundWork: false,
    refreshRate: 10_000,
    onEvent: () => shop.receiverIsDown && Promise.reject(new Error('Connection refused')),
    databaseUrl: await freshDatabaseUrl(kind),
  });
  const host = new Hono().route('/billing/tv', server.app);
  host.get('/framing', (c) => c.html('<iframe src="/billing/tv/console"></iframe>'));
  const listener = serve({ fetch: host.fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false });
  await once(listener, 'listening');
  const origin = `http://127.0.0.1:${listener.address().port}`;

  const shop = {
    sandbox,
    galaxy,
    server,
    context,
    origin,
    url: `${origin}/billing/tv`,
    receiverIsDown: false,
    async tv(call, customerId, fields = {}) {
      const body = JSON.stringify({
        appId: sandbox.appId,
        zone: 'PRD',
        country: 'US',
        customerId,
        ...fields,
      });
      expect((await server.app.request(`/v1/${call}`, { method: 'POST', body })).status).toBe(200);
    },
    async buy(itemId, customerId) {
      const invoiceId = sandbox.pay(itemId, customerId);
      await shop.tv('sync', customerId);
      return invoiceId;
    },
    async pass(ms) {
      await server.runDueWork();
      sandbox.advanceClock(ms);
      await server.runDueWork();
    },
    names: async (customerId) => Object.keys((await server.getEntitlements(customerId)).entitlements),
    async close() {
      listener.closeAllConnections();
      listener.close();
      await server.close();
    },
  };
  return shop;
}

/** An agent who never touches the mouse. */
function agentAt(page, shop) {
  const agent = {
    answer: page.getByRole('region', { name: 'The answer' }),
    dialog: page.getByRole('dialog'),
    status: page.getByRole('status'),
    async signIn(role, name = 'Ana') {
      const key = await addKey(shop.context, { name, role }, BY_TEST);
      await page.goto(`${shop.url}/console`);
      await expect(page.getByLabel('Your key')).toBeFocused();
      await page.keyboard.insertText(key);
      await page.keyboard.press('Enter');
      await expect(page.getByRole('searchbox')).toBeFocused();
      return key;
    },
    async tabTo(target) {
      await expect(target).toBeVisible();
      for (let presses = 0; presses < 60; presses++) {
        if (await target.evaluate((element) => element === document.activeElement)) return;
        await page.keyboard.press('Tab');
      }
      throw new Error(`Tab never reaches ${target}.`);
    },
    async press(name, role = 'button') {
      await agent.tabTo(page.getByRole(role, { name, exact: true }).first());
      await page.keyboard.press('Enter');
    },
    async type(label, text) {
      await agent.tabTo(agent.dialog.getByLabel(label));
      await page.keyboard.insertText(text);
    },
    async search(text) {
      const field = page.getByRole('searchbox');
      if (await field.evaluate((element) => element === document.activeElement)) await field.selectText();
      else await page.keyboard.press('/');
      await page.keyboard.insertText(text);
      await page.keyboard.press('Enter');
      await expect(page.getByRole('heading', { level: 1 })).toBeFocused();
    },
    /** Gives the reason, and confirms the open dialog. */
    async confirm(reason) {
      await expect(agent.dialog.getByText('What will happen')).toBeVisible();
      await agent.type('Reason', reason);
      await page.keyboard.press('Enter');
      await expect(agent.dialog).toBeHidden();
    },
    /** Runs axe. With SCREENSHOTS set to a folder, it saves a picture there too. */
    async check(name) {
      await expect(page.getByText('Loading…')).toBeHidden();
      if (process.env.SCREENSHOTS)
        await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`)).toEqual([]);
    },
  };
  return agent;
}

const test = base.extend({
  kind: ['sqlite', { option: true }],
  shop: async ({ kind }, use) => {
    const shop = await openShop(kind);
    await use(shop);
    await shop.close();
  },
  agent: async ({ page, shop }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy|Trusted/.test(message.text()) && faults.push(message.text()),
    );
    page.on('request', (request) => {
      const url = request.url();
      if (/tc[kst]_/.test(url.split('#')[0]) || !(url.startsWith(shop.url) || /^(data|blob):/.test(url)))
        faults.push(url);
      const path = url.slice(shop.url.length);
      if (request.method() === 'POST' && !PUBLIC_PATHS.includes(path)) faults.push(url);
    });
    await use(agentAt(page, shop));
    expect(faults).toEqual([]);
  },
});

test.use({ viewport: { width: 1440, height: 900 }, timezoneId: 'Europe/London' });
test.beforeAll(() => expect(runNode('scripts/build-web.mjs', 'console')).toBe(true));

test('"I paid and cannot watch"', async ({ shop, agent, page }) => {
  await shop.tv('order', 'sam', { orderId: 'order-1', productId: 'month' });
  await shop.tv('payment', 'sam', {
    orderId: 'order-1',
    outcome: 'paid',
    reportedInvoiceId: 'DO2701US000412',
  });
  await agent.signIn('support');
  await agent.search('do2701 us 000412');
  await expect(agent.answer).toContainText(
    /They cannot watch.*reported paying 9.99 USD for Monthly.*Samsung does not list it/,
  );
  await agent.check('cannot-watch');

  await agent.press('Give');
  await expect(agent.dialog).toContainText('They get premium until 17 January 2027');
  await agent.check('give');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('button', { name: 'Give' })).toBeFocused();
  await page.keyboard.press('Enter');
  await agent.confirm('Until Samsung lists the payment');
  await expect(agent.answer).toContainText('They can watch premium.');
  await expect(page.getByRole('region', { name: 'Timeline' })).toContainText(
    /Until Samsung lists the payment.*by Ana/,
  );

  shop.sandbox.pay('month', 'sam');
  await agent.press('Refresh');
  await expect(agent.status).toHaveText("Samsung's records were read just now.");
  await agent.press('Take back premium');
  await expect(agent.dialog).toContainText('They keep it all the same');
  await agent.confirm('The plan is there now');
  await expect(page.getByRole('region', { name: 'Access' })).toHaveText(
    /premiumFrom Monthly, which renews on 10 February 2027$/,
  );
});

test('"I am charged twice"', async ({ shop, agent, page }) => {
  const customerId = 'user-48213';
  await shop.buy('month', customerId);
  await shop.pass(9 * DAY + 26_340_000);
  await shop.buy('coins', customerId);
  await shop.pass(22 * DAY - 7_500_000);
  await shop.pass(DAY + 2_820_000);
  const web = {
    id: 'sub_1Q8x',
    title: 'Flix Yearly',
    entitlements: ['premium'],
    billedBy: 'flix.example',
    renews: true,
  };
  await shop.server.outsidePlans({
    customerId,
    store: 'web',
    version: 1,
    plans: [{ ...web, endsAt: shop.sandbox.now() + 365 * DAY }],
  });
  await agent.signIn('admin');
  await expect(page.getByRole('region', { name: 'Billed twice' })).toContainText(customerId);
  await agent.press(customerId, 'link');
  await expect(agent.answer).toContainText(/billed twice.*Samsung Checkout can be cancelled below/);
  await expect(page.getByRole('region', { name: 'Plans and purchases' })).toContainText(
    /Billed by flix.example.*Billed by Samsung Checkout.*DPI portal/,
  );
  await expect(page.getByRole('button', { name: /^Cancel/ })).toHaveCount(1);
  await agent.check('billed-twice');

  await agent.press('Cancel Monthly');
  await expect(agent.dialog).toContainText(/It runs until 10 March 2027.*Nothing is refunded/);
  await agent.check('cancel');
  await agent.press('Cancel the plan');
  await expect(agent.dialog.getByLabel('Reason')).toBeFocused();
  await agent.confirm('Keeps the web plan');
  await expect(agent.status).toHaveText('Monthly will not renew.');
  await expect(agent.answer).toContainText('charged only for Flix Yearly (flix.example)');
  await agent.press('To do', 'link');
  await expect(page.getByText('Nothing needs a person now')).toBeVisible();
});

test.describe(() => {
  test.use({ kind: HAS_POSTGRES ? 'postgres' : 'sqlite' });

  test('"I used the wrong account"', async ({ shop, agent, page }) => {
    const invoiceId = await shop.buy('month', 'old-login');
    await shop.tv('sync', 'new-login');
    await agent.signIn('support');
    await agent.search(customerCode('new-login').toLowerCase());
    await expect(agent.answer).toContainText(/Nothing was bought under this account.*Search for the invoice/);
    await agent.search('no such thing');
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Nobody matches “no such thing”');
    await agent.check('nobody');
    shop.sandbox.pay('aurora', 'never-seen');
    await agent.search('never-seen');
    await agent.press('Ask Samsung about this ID');
    await agent.type('Country', 'us');
    await page.keyboard.press('Enter');
    await expect(agent.answer).toContainText('They can watch aurora.');

    await agent.search(invoiceId.toLowerCase());
    await agent.press('Transfer Monthly');
    await agent.type('To which customer', 'new-logn');
    await expect(agent.dialog).toContainText('Nobody matches');
    await expect(agent.dialog.getByRole('button', { name: 'Transfer' })).toBeDisabled();
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.insertText(customerCode('new-login'));
    await expect(agent.dialog).toContainText('new-login gets Monthly, and old-login loses it.');
    await expect(agent.dialog).toContainText('does not prove who is calling');
    await agent.check('transfer');
    await agent.confirm('Paid under an old login');
    await expect(agent.answer).toContainText(/They cannot watch.*transferred to another account/);
    await agent.check('transferred');
    await agent.press('new-login', 'link');
    await expect(agent.answer).toContainText('They can watch premium.');
    expect([await shop.names('old-login'), await shop.names('new-login')]).toEqual([[], ['premium']]);
  });
});

test('the front page leads to held purchases and failed webhooks', async ({ shop, agent, page }) => {
  shop.receiverIsDown = true;
  await shop.buy('aurora', 'kim');
  for (let count = 0; count < 4; count++) await shop.pass(DAY);
  shop.receiverIsDown = false;
  await shop.galaxy.buy('coins').send(shop.url);
  for (const productId of ['dune_rent', 'reef_rent'])
    await shop.tv('order', 'lee', { orderId: productId, productId });
  shop.sandbox.pay('vod', 'lee', { price: '3.90', dynamicProductId: 'any' });
  await shop.tv('sync', 'lee');
  await shop.pass(0);
  await agent.signIn('support');
  await expect(page.getByText('Samsung (DPI) is answering')).toBeVisible();
  await agent.check('front');

  await agent.press('Resend all');
  await agent.confirm('The back end is up again');
  await expect(agent.status).toHaveText('One event will be sent again.');
  await agent.press(/^Assign/);
  await agent.type('Whose is it', 'KIM');
  await agent.confirm('Showed the receipt');
  expect((await shop.server.getEntitlements('kim')).balances).toEqual({ coins: 500 });
  await agent.press('lee', 'link');
  await agent.press(/^Settle/);
  await agent.type('ID of the title', 'reef_rent');
  await agent.confirm('Chose Reef');
  await shop.tv('sync', 'lee');
  expect(await shop.names('lee')).toEqual(['reef_rent']);

  await agent.press('Audit log', 'link');
  await expect(page.getByRole('row')).toHaveText([
    /When/,
    /Anasettle(?=.*invoice: )(?=.*title: reef_rent).*leeChose Reef/,
    /Anagalaxy-assign/,
    /Anaresend/,
    /keys add/,
  ]);
  await agent.check('audit');
});

test('a held purchase is assigned where its order number is found', async ({ shop, agent, page }) => {
  await shop.tv('sync', 'kim');
  await shop.galaxy.buy('coins').send(shop.url);
  await shop.pass(0);
  const [{ data }] = (await shop.server.galaxyEvents()).events;
  await agent.signIn('support');
  await agent.search(data.orderId.toLowerCase());
  await expect(page.getByRole('main')).toContainText('names no customer, so give it to its buyer');
  await agent.check('held');
  await agent.press(`Assign ${data.orderId}`);
  await agent.type('Whose is it', customerCode('kim'));
  await agent.confirm('Read out the receipt');
  await expect(agent.status).toHaveText('The purchase now belongs to kim.');
  await agent.press('kim', 'link');
  await expect(page.getByRole('region', { name: 'Access' })).toContainText('500 coins');
});

test('a check or a refresh that fails does not say that it worked', async ({ shop, agent, page }) => {
  await shop.buy('month', 'sam');
  await agent.signIn('support');
  async function workThenFail(button, operation, outcome) {
    await agent.press(button);
    await expect(agent.status).toHaveText(outcome);
    await page.route(`**/${operation}`, (route) => route.abort());
    await agent.press(button);
    await expect(page.getByRole('alert')).toContainText('did not answer');
    await expect(agent.status).toBeEmpty();
  }
  await workThenFail('Check again', 'overview', 'The lists are up to date.');
  await agent.search('sam');
  await workThenFail('Refresh', 'refresh', "Samsung's records were read just now.");
});

test('a double click acts once, and so does a try after a lost reply', async ({ shop, agent, page }) => {
  await shop.buy('coins', 'sam');
  await agent.signIn('support');
  await agent.search('sam');
  async function fillGift() {
    await page.getByRole('button', { name: 'Give' }).dblclick();
    await agent.dialog.getByLabel('What', { exact: true }).selectOption('More coins');
    await agent.dialog.getByLabel('Amount').fill('10');
    await agent.dialog.getByLabel('Reason').fill('Sorry');
    return agent.dialog.getByRole('button', { name: 'Give' });
  }
  await (await fillGift()).dblclick();
  await expect(page.getByText('510 coins')).toBeVisible();

  await page.route('**/grant', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  const give = await fillGift();
  await give.click();
  await expect(agent.dialog.getByRole('alert')).toContainText('did not answer');
  await give.click();
  await expect(page.getByText('520 coins')).toBeVisible();
  expect((await shop.server.audit({ customerId: 'sam' })).entries).toHaveLength(2);
});

test('each role sees its own actions, and an admin erases', async ({ shop, agent, page }) => {
  await shop.buy('month', 'sam');
  const support = ['Refresh', 'Give', 'Export', 'Cancel', 'Transfer'];
  for (const [role, buttons] of [
    ['read', ['Export']],
    ['support', support],
    ['admin', support.toSpliced(3, 0, 'Erase')],
  ]) {
    if (role !== 'read') await agent.press('Sign out');
    await agent.signIn(role, role);
    await agent.search('sam');
    await expect(page.getByRole('main').getByRole('button')).toHaveText(buttons);
  }
  const [file] = await Promise.all([page.waitForEvent('download'), agent.press('Export')]);
  expect(JSON.parse(readFileSync(await file.path(), 'utf8'))).toEqual(
    await shop.server.customer({ customerId: 'sam' }),
  );

  await agent.press('Erase');
  await expect(agent.dialog).toContainText('Monthly is cancelled first.');
  await agent.dialog.getByLabel('Their Samsung plans').selectOption('Leave them charging');
  await expect(agent.dialog).toContainText('Monthly goes on being charged by Samsung Checkout.');
  await agent.check('erase');
  expect(await shop.names('sam')).toEqual(['premium']);
  await agent.confirm('They asked');
  await expect(agent.status).toContainText('Erased. Still being charged: Monthly');
  await expect(page.getByText('holds nothing of this customer')).toBeVisible();
});

test("customers' text stays text, on the page and in the CSV", async ({ shop, agent, page }) => {
  const markup = '<img src=x onerror=alert(1)>';
  const customerId = `=1+1 ${markup} "%#/\\`;
  await shop.tv('order', customerId, { orderId: 'a', productId: 'month' });
  await shop.tv('payment', customerId, { orderId: 'a', outcome: 'paid', reportedInvoiceId: markup });
  await shop.server.grant({
    customerId,
    requestId: 'a',
    entitlement: markup,
    title: `${markup}${'W'.repeat(150)}`,
    reason: `@${markup}`,
  });
  await agent.signIn('admin');
  await agent.press(customerId, 'link');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(customerId);
  await expect(agent.answer).toContainText(`They can watch ${markup}.`);
  await agent.check('hostile');
  expect(
    await page.evaluate(() => [document.images.length, document.documentElement.scrollWidth <= innerWidth]),
  ).toEqual([0, true]);

  await agent.press('Audit log', 'link');
  const [file] = await Promise.all([page.waitForEvent('download'), agent.press('Download as CSV')]);
  expect(readFileSync(await file.path(), 'utf8')).toMatch(/"grant","'=1\+1 <img.*","'@<img/);
});

test('the key is kept nowhere, and its removal ends the session', async ({ shop, agent, page, context }) => {
  await addKey(shop.context, { name: 'another', role: 'read' }, BY_TEST);
  await page.goto(`${shop.url}/console/`);
  await page.getByLabel('Your key').fill('tck_wrong');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('not a key of this server');
  await expect(page.getByLabel('Your key')).toHaveAttribute('type', 'password');
  await agent.check('sign-in');

  const key = await agent.signIn('read');
  await page.reload();
  await expect(page.getByText('Nothing needs a person now')).toBeVisible();
  expect(await context.storageState({ indexedDB: true })).toEqual({ cookies: [], origins: [] });
  expect(await page.evaluate(() => JSON.stringify(sessionStorage) + location.href)).not.toContain(key);
  await removeKey(shop.context, 'Ana', BY_TEST);
  await agent.press('Audit log', 'link');
  await expect(page.getByRole('alert')).toContainText('Sign in again');
});

test('a link signs in with no key to type, and no page can frame the console', async ({ shop, page }) => {
  const headers = {
    Authorization: `Bearer ${await addKey(shop.context, { name: 'Ana', role: 'read' }, BY_TEST)}`,
  };
  const { ticket } = await (await fetch(`${shop.url}/console/link`, { method: 'POST', headers })).json();
  await page.goto(`${shop.url}/console#ticket=${ticket}`);
  await expect(page.getByRole('searchbox')).toBeVisible();
  expect(page.url()).toBe(`${shop.url}/console#/`);

  await page.goto(`${shop.origin}/framing`);
  expect(page.frames()[1].url()).toMatch(/^chrome-error:/);
});
