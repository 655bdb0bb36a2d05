import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createGalaxySandbox, createWalletSandbox } from '../../src/sandbox/node.js';
import { routeName } from '../../src/server/core/operations.js';
import { serverOptionsOf } from '../../src/server/from-project.js';
import { describeOperations } from '../../src/server/server.js';
import { parseSettings } from '../../src/settings/schema.js';
import { settings } from '../released/fixtures.js';
import { openServer } from '../released/server.js';
import { newStorage, releasedLibrary } from '../released/tv.js';
import { DATABASE_KINDS, freshDatabaseUrl, openStore } from '../support/databases.js';
import { CATALOG, DAY, START } from '../support/rig.js';
import { DYNAMIC } from './dynamic/cinema.js';
import { ADMIN_KEY, openQuietShop } from './quiet-shop.js';
import { callerOf, VIEWER } from './shop.js';
import { openFakeStripe } from './stripe/fake-stripe.js';

const customerId = VIEWER;
const BASE = 'http://shop.invalid/pay';
const coins = (requestId, amount) => ({ customerId, requestId, balance: 'gold', amount });
const galaxy = createGalaxySandbox({ now: () => START });
const wallet = createWalletSandbox({ now: () => START });

/** A shop with titles, a phone app and a Wallet card. */
async function openFullShop(kind, options = {}) {
  const catalog = [...CATALOG, { id: 'vod', title: 'Films', type: 'dynamic', price: '1' }];
  const receivers = { galaxyStore: galaxy.options, wallet: wallet.options };
  const shop = await openQuietShop({ kind, dynamicProducts: DYNAMIC, ...receivers, ...options }, { catalog });
  shop.dpi = (url, init) => (url.startsWith(galaxy.options.url) ? galaxy : shop.sandbox).fetch(url, init);
  return shop;
}

test('the routes are off without a key, and refuse anything but the key', async () => {
  const off = await openQuietShop({ adminKey: undefined });
  const shop = await openQuietShop();
  const requests = [...[...describeOperations().keys()].map(routeName), 'nothing'].map((name) => [
    `/v1/admin/${name}`,
    'POST',
  ]);
  for (const [path, method] of [...requests, ['/metrics', 'GET']]) {
    const ask = async ({ server }, Authorization) =>
      (await server.app.request(path, { method, headers: { Authorization } })).status;
    expect(await ask(off, 'Bearer undefined')).toBe(404);
    for (const header of ['', 'Bearer ', `Bearer ${VIEWER}`, `Bearer ${ADMIN_KEY}x`, ADMIN_KEY]) {
      expect(await ask(shop, header), `${path} ${header}`).toBe(401);
    }
  }
  expect(JSON.stringify(shop.log)).not.toContain(ADMIN_KEY);
});

test("the variables are read without quotes, and the zone is the settings' unless set", () => {
  const env = { CHECKOUT_AUTH: 'samsung-uid', DPI_SECURITY_KEY: 'live', DPI_SECURITY_KEY_DEV: 'staging' };
  const optionsOf = (more) =>
    serverOptionsOf({
      file: 'a.json',
      settings: parseSettings({ appId: 1, zone: 'DEV' }, 'a.json'),
      env: { ...env, ...more },
    });
  expect(optionsOf({ ADMIN_KEY: `"${ADMIN_KEY}"`, REFRESH_SECONDS: '60' })).toMatchObject({
    adminKey: ADMIN_KEY,
    refreshSeconds: 60,
    zone: 'DEV',
    securityKey: 'staging',
  });
  expect(optionsOf({ DPI_ZONE: 'PRD' })).toMatchObject({ zone: 'PRD', securityKey: 'live' });
  expect(() => optionsOf({ ADMIN_KEY: 'short', WEBHOOK_URL: 'https://a.invalid' })).toThrow(
    /WEBHOOK_SECRET.*ADMIN_KEY/s,
  );
});

test("entitlements are read free of the viewers' limits", async () => {
  const shop = await openQuietShop({ customerRateLimit: 1 });
  await shop.buy('film');
  for (const _ of [1, 2, 3])
    expect((await shop.admin('entitlements', { customerId })).entitlements).toHaveProperty('film');
});

test.each([
  ['grant', { ...coins('a', 5), endsat: 1 }, 'takes no "endsat"'],
  ['grant', { ...coins('a', 5), entitlement: 'film' }, '"balance" with "amount", or'],
  ['grant', coins('a', 1.5), '"amount" must be a whole number'],
  [
    'grant',
    { customerId, requestId: 'a', entitlement: 'film', endsAt: START / 1000 + 9999 },
    'in milliseconds',
  ],
  ['grant', { customerId, requestId: 'a', entitlement: 'film', endsAt: 'soon' }, '"endsAt" must be'],
  ['erase', {}, '"customerId" is missing'],
  ['erase', [], 'takes a JSON object'],
  ['customer', {}, '"customerId" or "invoiceId"'],
  ['refresh', { customerId }, 'Give "country"'],
  ['resend', {}, '"eventId", or'],
])('%s with %j says what is wrong, and stores nothing', async (name, request, message) => {
  const shop = await openQuietShop();
  expect(await shop.admin(name, request)).toMatchObject({
    status: 400,
    error: { message: expect.stringContaining(message) },
  });
  expect((await shop.admin('customer', { customerId })).status).toBe(404);
});

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('a gift is made and revoked once for each requestId, and its note stays off the TV', async () => {
    const shop = await openQuietShop({ kind });
    const gift = { ...coins('case-1', 50), note: 'a private remark' };
    await Promise.all([1, 2, 3].map(() => shop.admin('grant', gift)));
    expect((await shop.admin('grant', coins('case-1', 51))).error.code).toBe('request-id-reused');
    for (const _ of [1, 2]) await shop.admin('revoke', coins('case-2', 20));
    for (const _ of [1, 2]) await shop.admin('spend', coins('case-2', 5));
    expect((await shop.admin('revoke', coins('case-3', 26))).error.code).toBe('insufficient-balance');

    const premium = { customerId, entitlement: 'premium' };
    await shop.server.grant({ ...premium, requestId: 'case-4' });
    const tv = await shop.launch();
    expect([tv.has('premium'), tv.getState().balances.gold]).toEqual([true, 25]);
    expect(JSON.stringify(await shop.call('sync'))).not.toContain('private');
    await shop.server.revoke({
      ...premium,
      requestId: 'case-5',
      endsAt: new Date(START + DAY).toISOString(),
    });
    await shop.pass(DAY - 1);
    expect(await shop.names()).toEqual(['premium']);
    await shop.news();
    await shop.pass(1);
    expect([await shop.names(), await shop.news()]).toEqual([[], ['entitlement.ended']]);

    await shop.buy('month');
    await expect(shop.server.revoke({ ...premium, requestId: 'case-6' })).rejects.toThrow(
      'refund at Samsung',
    );
  });

  test('a customer is found by an invoice, with a timeline', async () => {
    const shop = await openQuietShop({ kind });
    const invoiceId = await shop.buy('month');
    await shop.pass(32 * DAY);
    await shop.admin('cancel', { customerId, invoiceId });
    await shop.pass(1000);
    await shop.call('order', { orderId: 'lost', productId: 'film' });
    await shop.call('payment', { orderId: 'lost', outcome: 'paid' });
    await shop.admin('grant', { ...coins('case-1', 5), note: 'sorry' });
    const record = await shop.admin('customer', { invoiceId });
    expect(record).toMatchObject({ customerId, country: 'US', purchases: { length: 2 } });
    expect(record.timeline.map(({ type, text }) => `${type} ${text.replace(/ until.*/, '')}`)).toEqual([
      'purchase.paid month 7.99 USD',
      'purchase.delivered month',
      'subscription.renewed month',
      'subscription.cancelled month',
      'order.no_invoice film 9.99 USD: the TV says that it was paid',
      'grant 5 gold: sorry',
      'purchase.delivered gift:gold',
    ]);
    expect((await shop.admin('customer', { invoiceId: 'nothing\0' })).status).toBe(404);
  });

  test('erasing leaves no trace, though a refresh is under way, and DPI brings back only access', async () => {
    const shop = await openFullShop(kind);
    const { database, close } = await openStore(shop.databaseUrl);
    onTestFinished(close);
    const everything = () =>
      database.query(async (db) => {
        const tables =
          kind === 'sqlite'
            ? sql`select name from sqlite_master where type = 'table'`
            : sql`select tablename as name from pg_tables where schemaname = 'public'`;
        const rows = [];
        for (const { name } of (await tables.execute(db)).rows)
          rows.push((await sql`select * from ${sql.table(name)}`.execute(db)).rows);
        return JSON.stringify(rows);
      });
    for (const itemId of ['coins', 'film', 'pass']) await shop.buy(itemId);
    await shop.buy('film', 'neighbour');
    await galaxy.subscribe('month', { obfuscatedAccountId: VIEWER }).send(BASE, shop.reach);
    await shop.pass(0);
    const tv = await shop.launch();
    let erased: object;
    shop.dpi = async (url, init) => {
      if (String(init.body).includes(VIEWER) && !erased) {
        await shop.admin('grant', coins('unsent', 5));
        expect(await everything()).toContain(VIEWER);
        erased = await shop.admin('erase', { customerId });
      }
      return shop.sandbox.fetch(url, init);
    };
    await shop.pass(DAY);
    expect(erased).toMatchObject({ status: 200, erased: true });
    expect(await everything()).not.toContain(VIEWER);
    expect([await shop.names('neighbour'), (await shop.admin('erase', { customerId })).erased]).toEqual([
      ['film'],
      false,
    ]);

    // The TV that was left running takes the new ledger for the newer one.
    expect(await tv.sync()).toMatchObject({ balances: { gold: 0 }, entitlements: { film: {} } });
  });

  test('held invoices, phone purchases and cards are reachable, and every reply is as OpenAPI says', async () => {
    const stripe = await openFakeStripe(() => START);
    const web = { ...stripe.options, billedBy: 'flix.example', products: { prod_1: { entitlement: 'web' } } };
    const shop = await openFullShop(kind, { stripe: web });
    const samsung = shop.dpi;
    shop.dpi = (url, init) => (url.startsWith(web.apiUrl) ? fetch : samsung)(url, init);
    const api = await (await shop.get('v1/openapi.json')).json();
    const ajv = new Ajv({ strict: false, validateFormats: false });
    const unused = new Set(Object.keys(api.paths).filter((path) => api.paths[path].post));
    // The document leaves room for later fields. Here a field that it does not name is a failure.
    const closed = (schema) =>
      JSON.parse(JSON.stringify(schema), (_key, part) =>
        part?.properties ? { additionalProperties: false, ...part } : part,
      );
    const check = ({ content }, value) => {
      ajv.validate(closed(content['application/json'].schema), value);
      expect(ajv.errors).toBeNull();
    };
    async function post(path, request = {}) {
      const body = path.startsWith('admin/') ? request : { ...callerOf(shop.sandbox), ...request };
      const init = {
        method: 'POST',
        headers: { Authorization: `Bearer ${ADMIN_KEY}` },
        body: JSON.stringify(body),
      };
      const response = await shop.reach(`${BASE}/v1/${path}`, init);
      const reply = await response.json();
      const { requestBody, responses } = api.paths[`/v1/${path}`].post;
      expect([path, reply.error]).toEqual([path, undefined]);
      check(requestBody, body);
      check(responses[response.status], reply);
      unused.delete(`/v1/${path}`);
      return reply;
    }

    await post('catalog');
    await post('admin/import', { customers: [{ customerId: 'imported', country: 'US' }], dryRun: true });
    await post('admin/import-progress');
    for (const productId of ['dune_rent', 'reef_rent'])
      await post('order', { orderId: productId, productId });
    await post('payment', { orderId: 'dune_rent', outcome: 'open' });
    const invoiceId = shop.sandbox.pay('vod', VIEWER, { price: '3.90', dynamicProductId: 'any' });
    await post('admin/refresh', { customerId });
    expect((await post('admin/held')).invoices).toMatchObject([
      { customerId, invoiceId, heldFor: ['dune_rent', 'reef_rent'] },
    ]);
    await post('admin/settle', { customerId, invoiceId, titleId: 'reef_rent' });
    const [month, year] = [shop.sandbox.pay('month'), shop.sandbox.pay('year')];
    await post('sync');
    expect([(await post('admin/held')).invoices, await shop.names()]).toEqual([[], ['premium', 'reef_rent']]);
    await post('cancel', { invoiceId: month });
    await post('admin/cancel', { customerId, invoiceId: year });
    await post('carry-over', { invoiceIds: [], balances: [['gold', 1]] });

    await galaxy.buy('coins').send(BASE, shop.reach);
    await shop.pass(0);
    const [{ id: eventId }] = (await post('admin/galaxy-events', { outcome: 'no-customer' })).events;
    expect((await post('admin/galaxy-assign', { eventId, customerId })).balances).toEqual({ gold: 100 });
    await post('admin/galaxy-read', { purchaseId: galaxy.buy('album').purchaseId, customerId });
    const plan = { id: 'p1', entitlements: ['music'], billedBy: 'Apple', renews: true, endsAt: START + DAY };
    await post('admin/outside-plans', { customerId, store: 'apple', version: 1, plans: [plan] });
    const subscriptionId = stripe.subscribe('prod_1').id;
    await post('admin/stripe-load');
    expect((await post('admin/stripe-held')).subscriptions).toMatchObject([{ subscriptionId }]);
    await post('admin/stripe-assign', { subscriptionId, customerId });
    await wallet.cardState({ cardId: 'card', refId: 'ref', event: 'ADDED' }).send(BASE, shop.reach);
    for (const request of [{}, { cardId: 'card', refId: 'ref' }]) {
      expect((await post('admin/wallet-cards', request)).cards).toMatchObject([{ event: 'ADDED' }]);
    }
    for (const path of ['admin/grant', 'admin/revoke', 'admin/spend', 'spend'])
      await post(path, coins(path, 1));
    const { events } = await post('admin/events', { customerId, limit: 50 });
    for (const { id: _id, unsent: _unsent, ...body } of events)
      check(api.webhooks.event.post.requestBody, body);
    await post('admin/resend', { eventId: events[0].id });
    await post('admin/no-country');
    await post('admin/transfer', { invoiceId: year, toCustomerId: 'heir', requestId: 'move' });
    await post('admin/search', { query: invoiceId });
    for (const name of ['overview', 'audit']) await post(`admin/${name}`);
    for (const name of ['entitlements', 'explain', 'customer', 'erase'])
      await post(`admin/${name}`, { customerId });
    expect([...unused]).toEqual([]);
  });

  test('the metrics count requests, calls to DPI and waiting work, and name no customer', async () => {
    const shop = await openQuietShop({ kind, onEvent: () => Promise.reject(new Error('down')) });
    await shop.buy('film');
    await shop.pass(0);
    shop.sandbox.advanceClock(DAY);
    const text = await (await shop.get('metrics', { Authorization: `Bearer ${ADMIN_KEY}` })).text();
    expect(text.split('\n')).toEqual(
      expect.arrayContaining([
        'checkout_requests_total{route="sync",status="200"} 1',
        'checkout_dpi_calls_total{path="invoice/apply",result="ok"} 1',
        'checkout_job_runs_total{kind="on-event",result="unexpected"} 1',
        'checkout_jobs{kind="refresh",state="due"} 1',
        'checkout_jobs{kind="on-event",state="retrying"} 1',
        'checkout_database_up 1',
      ]),
    );
    expect(text).not.toContain(VIEWER);
  });
});

test('coins that were spent before an erasure do not come back from the phone or the TV', async () => {
  const shop = await openFullShop('sqlite', { carryOverBalances: true });
  const notification = galaxy.buy('coins', { obfuscatedAccountId: VIEWER });
  await notification.send(BASE, shop.reach);
  const invoiceId = await shop.buy('coins');
  await shop.pass(0);
  await shop.server.spend(coins('all', 200));
  await shop.server.erase({ customerId });
  const file = shop.databaseUrl.slice('file:'.length);
  for (const path of [file, `${file}-wal`]) expect(readFileSync(path).includes(VIEWER), path).toBe(false);

  await notification.send(BASE, shop.reach);
  await shop.call('sync');
  await shop.call('carry-over', { invoiceIds: [invoiceId], balances: [['gold', 100]] });
  await shop.pass(DAY);
  expect(await shop.server.customer({ customerId })).toMatchObject({
    purchases: [{ invoiceId }],
    events: [],
  });
  expect(await shop.gold()).toBeUndefined();
});

test('the released TV app shows gifts, and asks DPI nothing about them', async () => {
  const shop = await openServer('requests', await freshDatabaseUrl('sqlite'));
  const mine = { customerId: settings.customerId, requestId: 'case-1' };
  await shop.server.grant({ ...mine, balance: 'gold', amount: 50 });
  await shop.server.grant({
    ...mine,
    requestId: 'case-2',
    entitlement: 'premium',
    endsAt: shop.sandbox.now() + DAY,
  });
  const tv = await shop.launch(releasedLibrary(), newStorage());
  expect(tv.getState()).toMatchObject({ stale: false, problems: [], balances: { gold: 50 } });
  expect(tv.getState().history.slice(0, 2)).toMatchObject([{ title: 'premium' }, { title: '50 gold' }]);
  expect([tv.has('premium'), await tv.spend('gold', 20, 'one')]).toEqual([true, 30]);
  await expect(tv.cancelSubscription('gift:premium')).rejects.toMatchObject({ code: 'unknown-subscription' });
  expect(JSON.stringify(shop.sandbox.log)).not.toContain('gift:');
});
