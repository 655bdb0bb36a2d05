import { sql } from 'kysely';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { settings } from '../released/fixtures.js';
import { openServer as openReleased, restoreDatabase } from '../released/server.js';
import { launch, newStorage, releasedLibrary } from '../released/tv.js';
import { DATABASE_KINDS, openStore } from '../support/databases.js';
import { CATALOG, DAY, HOUR, MINUTE, PRODUCTS, START } from '../support/rig.js';
import { ADMIN_KEY, openQuietShop } from './quiet-shop.js';
import { unreachable, VIEWER } from './shop.js';

const customerId = VIEWER;
const metricsOf = async ({ server }) =>
  (
    await (await server.app.request('/metrics', { headers: { Authorization: `Bearer ${ADMIN_KEY}` } })).text()
  ).split('\n');

async function rowsOf(shop, query) {
  const { database, close } = await openStore(shop.databaseUrl);
  onTestFinished(close);
  return (await database.query((db) => query.execute(db))).rows;
}

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('an outage keeps a subscriber for 30 days, by the API, the events and every TV', async () => {
    const shop = await openQuietShop({ kind });
    await shop.buy('month');
    await shop.news();
    const { endsAt } = (await shop.server.getEntitlements(VIEWER)).entitlements.premium;
    const options = {
      appId: shop.sandbox.appId,
      serverUrl: 'http://shop.invalid/pay',
      fetch: shop.reach,
      customerId,
    };
    async function onTvs() {
      const tvs = [await shop.launch({ customerId })];
      for (const release of ['0.1.0', '0.2.0'])
        tvs.push(await launch(releasedLibrary(release), shop.sandbox, newStorage(), options));
      return tvs.map((tv) => tv.has('premium'));
    }
    shop.dpi = unreachable;
    await shop.pass(endsAt + 30 * DAY - MINUTE - START, 10 * DAY);
    expect((await shop.server.getEntitlements(VIEWER)).entitlements.premium.inGrace).toBe(true);
    expect([await shop.news(), await onTvs()]).toEqual([[], [true, true, true]]);

    await shop.pass(2 * MINUTE);
    expect([await shop.names(), await shop.news(), await onTvs()]).toEqual([
      [],
      ['entitlement.ended'],
      [false, false, false],
    ]);
    shop.dpi = shop.sandbox.fetch;
    await shop.pass(HOUR);
    expect([await shop.names(), await shop.news()]).toEqual([['premium'], ['subscription.renewed']]);
  });

  test('the grace of an outage ends with the first read that finds no renewal', async () => {
    const shop = await openQuietShop({ kind });
    shop.sandbox.failRenewal(await shop.buy('month'));
    shop.dpi = unreachable;
    await shop.pass(40 * DAY, 10 * DAY);
    expect([await shop.names(), await shop.news()]).toEqual([['premium'], ['purchase.delivered']]);
    shop.dpi = shop.sandbox.fetch;
    await shop.pass(HOUR);
    expect([await shop.names(), await shop.news()]).toEqual([
      [],
      ['subscription.payment_failed', 'entitlement.ended'],
    ]);
  });

  test('after a sync from another country, the first is still read', async () => {
    const shop = await openQuietShop({ kind });
    shop.sandbox.setAssumptions({ invoiceCountries: 'only-asked' });
    const [film, plan] = [await shop.buy('film'), await shop.buy('month')];
    await shop.call('sync', { country: 'DE' });
    shop.sandbox.refund(film);
    await shop.pass(40 * DAY, 5 * DAY);
    expect(await shop.names()).toEqual(['premium']);
    expect((await shop.call('cancel', { country: 'DE', invoiceId: plan })).status).toBe(200);
  });

  test('a payment in another country, whose TV died, is found after an outage of days', async () => {
    const shop = await openQuietShop({ kind });
    shop.sandbox.setAssumptions({ invoiceCountries: 'only-asked' });
    await shop.call('sync', { country: 'DE' });
    await shop.call('order', { orderId: 'abroad', productId: 'coins' });
    shop.sandbox.pay('coins', VIEWER);
    shop.dpi = unreachable;
    await shop.pass(5 * DAY, DAY);
    shop.dpi = shop.sandbox.fetch;
    await shop.pass(HOUR);
    expect(await shop.gold()).toBe(100);
  });

  test('what is long over makes no event, and what was delivered before the server is marked', async () => {
    const shop = await openQuietShop({ kind });
    shop.sandbox.setSubscriptionStatus(shop.sandbox.pay('month', VIEWER), 'cancelled-by-buyer');
    shop.sandbox.pay('film', VIEWER);
    shop.sandbox.setAccount(VIEWER);
    (await shop.launchStandalone()).dispose();
    shop.sandbox.advanceClock(400 * DAY);
    shop.sandbox.pay('year', VIEWER);
    shop.sandbox.advanceClock(31 * DAY);
    await shop.buy('coins');
    await shop.pass(DAY);
    const told = shop.events.map(({ type, data }) => [type, data.productId, data.deliveredBefore]);
    expect(told.sort()).toEqual([
      ['purchase.delivered', 'coins', undefined],
      ['purchase.delivered', 'film', true],
      ['purchase.delivered', 'year', true],
    ]);
  });

  test('a list that lags a cancellation takes no plan up again, unless it shows a payment', async () => {
    const shop = await openQuietShop({ kind });
    const invoiceId = await shop.buy('month');
    await shop.call('cancel', { invoiceId });
    shop.sandbox.setSubscriptionStatus(invoiceId, 'active');
    const { statement } = await shop.call('sync');
    expect(statement.entries[0].subscription.renews).toBe(false);
    shop.sandbox.setSubscriptionStatus(invoiceId, 'cancelled-by-buyer');
    await shop.call('sync');
    expect(await shop.news()).toEqual(['purchase.delivered', 'subscription.cancelled']);

    const other = await shop.buy('year', 'other');
    await shop.call('cancel', { customerId: 'other', invoiceId: other });
    await shop.news();
    shop.sandbox.setSubscriptionStatus(other, 'active');
    await shop.pass(2 * DAY, DAY);
    expect(shop.events.map(({ data }) => data.resumed)).toEqual([true]);
  });

  test('owners hear of an entitlement that is added to a product, with no TV and no read', async () => {
    const before = await openQuietShop({ kind });
    for (const owner of ['ann', 'bob']) await before.buy('film', owner);
    await before.buy('month', 'cy');
    await before.news();
    const products = { ...PRODUCTS, film: { entitlement: ['film', 'extras'] } };
    const shop = await openQuietShop({ databaseUrl: before.databaseUrl, products });
    await shop.pass(0);
    expect(
      shop.events
        .map(({ type, data }) => [type, data.customerId, data.entitlement, Object.keys(data.access)])
        .sort(),
    ).toEqual([
      ['entitlement.started', 'ann', 'extras', ['film', 'extras']],
      ['entitlement.started', 'bob', 'extras', ['film', 'extras']],
    ]);
    expect(shop.calls('invoice/list')).toEqual([]);
  });

  test('an erasure names the plans that go on charging, and can cancel them or only look', async () => {
    const shop = await openQuietShop({ kind });
    const invoiceId = await shop.buy('month');
    const status = () => shop.sandbox.invoices(VIEWER)[0].subscription.status;
    const plan = { invoiceId, productId: 'month', source: 'samsung-checkout', cancellable: true };
    expect(await shop.server.erase({ customerId, cancelPlans: true, dryRun: true })).toMatchObject({
      erased: false,
      plans: [{ ...plan, cancelled: false }],
    });
    shop.dpi = unreachable;
    await expect(shop.server.erase({ customerId, cancelPlans: true })).rejects.toMatchObject({
      code: 'network',
    });
    expect([status(), await shop.names()]).toEqual(['active', ['premium']]);
    shop.dpi = shop.sandbox.fetch;
    expect(await shop.server.erase({ customerId })).toMatchObject({
      erased: true,
      plans: [{ ...plan, cancelled: false }],
    });

    await shop.call('sync');
    expect(await shop.server.erase({ customerId, cancelPlans: true })).toMatchObject({
      erased: true,
      plans: [{ cancelled: true }],
    });
    await shop.pass(2 * DAY);
    expect([status(), (await shop.admin('customer', { customerId })).status]).toEqual([
      'cancelled-by-buyer',
      404,
    ]);
  });

  test('coins whose apply was failing are not credited again after an erasure', async () => {
    const shop = await openQuietShop({ kind });
    shop.sandbox.unapply(await shop.buy('coins'));
    await shop.server.spend({ customerId, balance: 'gold', amount: 100, requestId: 'all' });
    await shop.server.erase({ customerId });
    await shop.call('sync');
    expect([await shop.gold(), shop.sandbox.invoices(VIEWER)[0].applied]).toEqual([undefined, true]);
  });

  test('false orders are capped and expire, and a real payment among them is delivered', async () => {
    const shop = await openQuietShop({ kind });
    for (let count = 0; count < 40; count++) {
      await shop.call('order', { orderId: `false-${count}`, productId: 'coins' });
      await shop.call('payment', {
        orderId: `false-${count}`,
        outcome: 'paid',
        reportedInvoiceId: `none-${count}`,
      });
    }
    await shop.call('order', { orderId: 'real', productId: 'film' });
    await shop.call('spend', { balance: 'gold', amount: 1, requestId: 'none' });
    const invoiceId = await shop.buy('film');
    const { orders } = await shop.server.customer({ customerId });
    expect(orders.map(({ orderId }) => orderId)).toEqual([
      ...Array.from({ length: 19 }, (_, n) => `false-${n + 21}`),
      'real',
    ]);
    expect(orders.at(-1).invoiceId).toBe(invoiceId);
    await shop.pass(93 * DAY, 31 * DAY);
    expect((await shop.call('sync')).statement.orders).toEqual([]);
  });

  test('the events of a first sync take room in step with its length, and each has the whole of `access`', async () => {
    async function bytesFor(count) {
      const catalog = Array.from({ length: count }, (_, n) => ({ ...CATALOG[1], id: `film-${n}` }));
      const shop = await openQuietShop({ kind }, { catalog });
      for (const { id } of catalog) shop.sandbox.pay(id, VIEWER);
      await shop.call('sync');
      await shop.pass(0);
      const { events } = await shop.server.events({ limit: 3, offset: 2 });
      expect([...shop.events, ...events].map(({ data }) => Object.keys(data.access).length)).toEqual(
        Array(count + 3).fill(count),
      );
      return Number(
        (await rowsOf(shop, sql`select sum(length(event)) as bytes from checkout_events`))[0].bytes,
      );
    }
    expect(await bytesFor(100)).toBeLessThan(11 * (await bytesFor(10)));
  });

  test('customers who have no country are listed and counted until they get one', async () => {
    const shop = await openReleased(kind, await restoreDatabase(kind), {
      adminKey: ADMIN_KEY,
      backgroundWork: false,
    });
    expect(await shop.server.noCountry()).toEqual({ customerIds: [settings.customerId] });
    expect(await metricsOf(shop)).toContain('checkout_customers_without_country 1');
    await shop.server.refresh({ customerId: settings.customerId, country: 'US' });
    expect(await shop.server.noCountry()).toEqual({ customerIds: [] });
  });
});

test('a wrong key is loud at start, in the log and in the metrics, until DPI takes it', async () => {
  const shop = await openQuietShop({ securityKey: 'wrong', checkKeyAtStart: true });
  const complaints = () => shop.log.filter(({ message }) => message === 'DPI refuses the security key');
  await vi.waitFor(() => expect(complaints()).toHaveLength(1), { timeout: 30_000 });
  await shop.call('sync');
  expect(await metricsOf(shop)).toEqual(
    expect.arrayContaining([
      'checkout_dpi_key_refused 1',
      'checkout_dpi_calls_total{path="invoice/list",result="dpi-refused"} 1',
    ]),
  );
  expect(complaints()).toHaveLength(1);

  const well = await openQuietShop();
  await well.call('sync');
  well.sandbox.injectFault({ call: 'invoice/list', fault: 'refuse', times: 1 });
  await well.call('sync');
  expect(await metricsOf(well)).toContain('checkout_dpi_key_refused 0');
});

test('a made-up customer with a false payment costs under twenty calls to DPI', async () => {
  const shop = await openQuietShop();
  await shop.call('order', { orderId: 'false', productId: 'coins' });
  await shop.call('payment', { orderId: 'false', outcome: 'paid' });
  for (let due = START; due; due = (await shop.server.customer({ customerId })).nextRefreshAt) {
    await shop.pass(due - shop.sandbox.now() + 1);
  }
  expect(shop.sandbox.now()).toBeGreaterThan(START + 30 * DAY);
  expect(shop.calls('invoice/list').length).toBeLessThan(20);
});

test("a caller's long text is refused before it is stored or logged", async () => {
  const shop = await openQuietShop();
  const invoiceId = 'x'.repeat(5000);
  expect((await shop.call('cancel', { invoiceId })).status).toBe(400);
  expect((await shop.admin('cancel', { customerId, invoiceId, country: 'US' })).status).toBe(400);
  expect(JSON.stringify(shop.log)).not.toContain('xxxx');
  expect((await shop.admin('customer', { customerId })).status).toBe(404);
});

test.each(['undefined', 'null', 'NaN', '[object Object]'])(
  '"%s" is nobody, and what it holds can be moved',
  async (id) => {
    const shop = await openQuietShop();
    const invoiceId = shop.sandbox.pay('film', id);
    await shop.server.refresh({ customerId: id, country: 'US' });
    for (const call of ['sync', 'order']) {
      expect((await shop.call(call, { customerId: id, orderId: 'a', productId: 'coins' })).status).toBe(401);
    }
    expect((await shop.get('v1/entitlements', { Authorization: `Bearer ${id}` })).status).toBe(401);
    expect(await shop.names(id)).toEqual([]);
    await expect(shop.server.transfer({ invoiceId, toCustomerId: 'null', requestId: 'a' })).rejects.toThrow(
      'placeholder',
    );
    await shop.server.transfer({ invoiceId, toCustomerId: VIEWER, requestId: 'a' });
    expect(await shop.names()).toEqual(['film']);
  },
);
