import { describe, expect, test } from 'vitest';
import { CheckoutError } from '../../src/index.js';
import { cutOffPostgres, DATABASE_KINDS, freshDatabaseUrl, HAS_POSTGRES } from '../support/databases.js';
import { CATALOG, DAY, gold, MINUTE } from '../support/rig.js';
import { newStorage, openShop, unreachable, VIEWER } from './shop.js';

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('every type of product sells, and outlives a reinstall', async () => {
    const shop = await openShop({ databaseUrl: await freshDatabaseUrl(kind) });
    const tv = await shop.launch();
    for (const id of ['coins', 'film', 'pass', 'month']) expect((await tv.buy(id)).status).toBe('delivered');
    expect(await tv.spend('gold', 30, 'level-1')).toBe(70);
    expect(await tv.spend('gold', 30, 'level-1')).toBe(70);
    await tv.cancelSubscription('month');

    const state = (await shop.launch()).getState();
    expect(state).toMatchObject({ stale: false, balances: { gold: 70 }, balancesOnDevice: false });
    expect(Object.keys(state.entitlements).sort()).toEqual(['film', 'pass', 'premium']);
    expect(state.entitlements.premium.subscription.renews).toBe(false);
    expect(await shop.server.getEntitlements(VIEWER)).toMatchObject({
      entitlements: state.entitlements,
      balances: { gold: 70 },
    });
  });

  test('syncs at once deliver once, and spends at once never overdraw', async () => {
    const shop = await openShop({ databaseUrl: await freshDatabaseUrl(kind) });
    shop.sandbox.pay('coins');
    await Promise.all([1, 2, 3, 4].map(() => shop.call('sync')));
    const spends = await Promise.all(
      Array.from({ length: 20 }, (_, n) =>
        shop.call('spend', { balance: 'gold', amount: 30, requestId: `${n}` }),
      ),
    );
    expect(spends.map(({ status }) => status).sort()).toEqual([
      ...Array(3).fill(200),
      ...Array(17).fill(409),
    ]);
    expect((await shop.server.getEntitlements(VIEWER)).balances).toEqual({ gold: 10 });
  });
});

test("the server's refusals reach the app as CheckoutErrors with their codes", async () => {
  const tv = await (await openShop()).launch();
  const error = await tv.spend('gold', 1, 'one').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CheckoutError);
  expect(error).toMatchObject({ code: 'insufficient-balance', retryable: false });
  await expect(tv.spend('gold', 0.5, 'two')).rejects.toMatchObject({ code: 'invalid-argument' });
});

test("the price and the grant are the server's, whatever the request and the TV's settings say", async () => {
  const shop = await openShop();
  const cheap = { price: '0.01', product: { id: 'film', price: '0.01' } };
  const { statement } = await shop.call('order', { orderId: 'a', productId: 'film', ...cheap });
  expect(statement.orders).toMatchObject([{ itemId: 'film', price: '9.99' }]);
  expect((await shop.call('order', { orderId: 'b', productId: 'gone' })).error.code).toBe('unknown-product');
  const tv = await shop.launch({ products: { coins: { balance: 'gold', amount: 9999 } } });
  await tv.buy('coins');
  expect(gold(tv)).toBe(100);
});

test.each([
  ['wrong-zone', (shop) => shop.sandbox.setServerType(1), {}],
  ['invalid-settings', () => {}, { appId: 'another' }],
])('a TV that would pay elsewhere is told %s first', async (code, arrange, options) => {
  const shop = await openShop();
  arrange(shop);
  const tv = await shop.launch(options);
  expect(await tv.buy('coins')).toMatchObject({ status: 'failed', error: { code } });
  expect(shop.calls('buyItem')).toEqual([]);
});

test("the server's time judges access, not the TV's", async () => {
  const shop = await openShop();
  await (await shop.launch()).buy('pass');
  shop.sandbox.setTvClockError(-10 * DAY);
  expect((await shop.launch()).now()).toBeGreaterThan(shop.sandbox.now() - MINUTE);
});

test('the catalog is asked of DPI once for each country, until it is old or lacks a product', async () => {
  const shop = await openShop();
  const replies = await Promise.all(
    ['US', 'US', 'DE', 'US'].map((country) => shop.call('catalog', { country })),
  );
  expect(replies.map(({ products }) => products[0].currency)).toEqual(['USD', 'USD', 'EUR', 'USD']);
  shop.sandbox.advanceClock(4 * MINUTE);
  await shop.call('catalog');
  expect(shop.calls('cont/list')).toHaveLength(2);
  shop.sandbox.advanceClock(MINUTE);
  await shop.call('catalog');
  expect(shop.calls('cont/list')).toHaveLength(3);

  shop.sandbox.setCatalog([{ ...CATALOG[0], id: 'new' }]);
  shop.sandbox.advanceClock(MINUTE);
  expect((await shop.call('order', { orderId: 'a', productId: 'new' })).status).toBe(200);
});

test('with DPI down, a new TV gets what the server knows, marked stale, and can spend but not pay', async () => {
  const shop = await openShop();
  await (await shop.launch()).buy('coins');
  shop.dpi = unreachable;
  shop.sandbox.advanceClock(DAY);
  expect(await shop.call('catalog')).toMatchObject({ status: 200, error: { code: 'network' } });
  const tv = await shop.launch();
  expect(tv.getState()).toMatchObject({ status: 'ready', stale: true, error: { code: 'network' } });
  expect(tv.getState().products).toHaveLength(CATALOG.length);
  expect(await tv.spend('gold', 1, 'one')).toBe(99);
  expect((await tv.buy('film')).status).toBe('failed');
  expect(shop.calls('buyItem')).toHaveLength(1);
  expect((await shop.call('catalog', { country: 'FR' })).status).toBe(502);
});

test('entitlements are read while a sync waits on DPI', async () => {
  const shop = await openShop();
  await (await shop.launch()).buy('film');
  let release: (error: Error) => void;
  const asked = new Promise((resolve) => {
    shop.dpi = () =>
      new Promise((_, reject) => {
        release = reject;
        resolve();
      });
  });
  const sync = shop.call('sync');
  await asked;
  const reply = await shop.get('v1/entitlements', { Authorization: `Bearer ${VIEWER}` });
  expect(Object.keys((await reply.json()).entitlements)).toEqual(['film']);
  release(new TypeError('Failed to fetch'));
  await sync;
});

test.each([
  ['network', unreachable],
  ['http-status', async () => new Response('<h1>Bad gateway</h1>', { status: 502 })],
  ['bad-response', async () => new Response('<h1>Sign in to this network</h1>')],
  ['bad-response', async () => Response.json({ products: [7], statement: { entries: [] } })],
])('on %s from the server, a TV keeps its last known state, for that viewer only', async (code, reach) => {
  const shop = await openShop();
  const storage = newStorage();
  const before = await shop.launch({}, storage);
  await before.buy('film');
  before.dispose();
  shop.reach = reach;
  const tv = await shop.launch({}, storage);
  expect(tv.getState()).toMatchObject({ status: 'ready', stale: true, error: { code } });
  expect(tv.has('film')).toBe(true);
  shop.sandbox.setAccount('viewer-2');
  await tv.sync();
  expect(tv.has('film')).toBeUndefined();
});

test('a reply that was overtaken is not what the TV remembers', async () => {
  const shop = await openShop();
  const storage = newStorage();
  const tv = await shop.launch({}, storage);
  await tv.buy('coins');
  const { reach } = shop;
  shop.reach = async (url, init) => {
    shop.reach = reach;
    const reply = await reach(url, init);
    await tv.spend('gold', 20, 'quick');
    return reply;
  };
  await tv.spend('gold', 10, 'slow');
  shop.reach = unreachable;
  expect(gold(await shop.launch({}, storage))).toBe(70);
});

test('an invoice that the TV says is resting is not applied again', async () => {
  const shop = await openShop();
  const invoiceId = shop.sandbox.pay('coins');
  await shop.call('sync', { resting: [invoiceId] });
  expect(shop.calls('invoice/apply')).toHaveLength(0);
  await shop.call('sync');
  expect(shop.calls('invoice/apply')).toHaveLength(1);
});

test.runIf(HAS_POSTGRES).each([
  ['invoice/list', false],
  ['invoice/verify', false],
  ['invoice/apply', true],
])('a database outage from %s on gives 503, and applies only what was committed', async (path, applied) => {
  const shop = await openShop({ databaseUrl: await freshDatabaseUrl('postgres') });
  shop.sandbox.pay('coins');
  let restore: () => Promise<unknown>;
  shop.dpi = async (url, init) => {
    if (url.endsWith(path)) restore ??= await cutOffPostgres(shop.databaseUrl);
    return shop.sandbox.fetch(url, init);
  };
  expect(await shop.call('sync')).toMatchObject({
    status: 503,
    error: { code: 'storage-unavailable', retryable: true },
  });
  expect((await shop.get('healthz')).status).toBe(503);
  expect(shop.sandbox.invoices()).toMatchObject([{ applied }]);

  await restore();
  expect((await shop.call('sync')).statement.balances).toEqual([['gold', 100]]);
  expect((await shop.get('healthz')).status).toBe(200);
});
