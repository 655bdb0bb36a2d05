import { describe, expect, test } from 'vitest';
import { createDpiLimit } from '../../src/server/sources/samsung-checkout/dpi-calls.js';
import { DATABASE_KINDS } from '../support/databases.js';
import { DAY, HOUR, MINUTE } from '../support/rig.js';
import { openQuietShop } from './quiet-shop.js';
import { unreachable, VIEWER } from './shop.js';

const reads = (shop) => shop.calls('invoice/list').length;
const order = (shop, productId) => shop.call('order', { orderId: 'order-1', productId });

describe.each(DATABASE_KINDS)('with every TV off, on %s', (kind) => {
  test('a subscriber keeps access, and a refunded film is taken away', async () => {
    const shop = await openQuietShop({ kind });
    await shop.buy('month');
    const film = await shop.buy('film');
    await shop.pass(40 * DAY, 5 * DAY);
    expect(await shop.names()).toEqual(['film', 'premium']);
    shop.sandbox.refund(film);
    await shop.pass(DAY);
    expect(await shop.names()).toEqual(['premium']);
  });

  test('a payment whose TV died is delivered within 15 seconds, by one instance, after a restart', async () => {
    const shop = await openQuietShop({ kind });
    await order(shop, 'coins');
    shop.sandbox.pay('coins');
    const same = { databaseUrl: shop.databaseUrl, fetch: shop.sandbox.fetch, now: shop.sandbox.now };
    const instances = [await openQuietShop(same), await openQuietShop(same)];
    shop.sandbox.advanceClock(14_000);
    await Promise.all(instances.map(({ server }) => server.runDueWork()));
    expect([await shop.gold(), reads(shop), shop.sandbox.invoices()[0].applied]).toEqual([100, 1, true]);
  });
});

test('an order that is never paid is asked about less and less, and then not at all', async () => {
  const shop = await openQuietShop();
  await order(shop, 'coins');
  await shop.pass(2 * MINUTE, 5000);
  const early = reads(shop);
  await shop.pass(2 * MINUTE, 5000);
  expect(early).toBeGreaterThanOrEqual(4);
  expect(reads(shop) - early).toBeLessThanOrEqual(2);
  await shop.pass(4 * DAY, DAY);
  expect((await shop.server.customer({ customerId: VIEWER })).nextRefreshAt).toBeUndefined();
});

test('a payment that DPI would not verify is tried again', async () => {
  const shop = await openQuietShop();
  shop.sandbox.injectFault({ call: 'invoice/verify', fault: 'refuse', times: 2 });
  await shop.buy('coins');
  await shop.pass(20_000, 10_000);
  expect(await shop.gold()).toBe(100);
});

test('a country that DPI refuses does not stop the refreshes', async () => {
  const shop = await openQuietShop();
  const invoiceId = await shop.buy('film');
  await shop.call('payment', { country: 'ZZ', orderId: 'none', outcome: 'paid' });
  await shop.call('cancel', { country: 'ZZ', invoiceId });
  await shop.call('sync', { country: 'ZZ' });
  shop.sandbox.refund(invoiceId);
  await shop.pass(DAY);
  expect(await shop.names()).toEqual([]);
  await shop.call('sync', { country: 'DE' });
  expect((await shop.server.customer({ customerId: VIEWER })).country).toBe('DE');
});

test('a pass is not started until its viewer is there', async () => {
  const shop = await openQuietShop();
  await order(shop, 'pass');
  shop.sandbox.pay('pass');
  await shop.pass(3 * DAY, DAY);
  await shop.server.refresh({ customerId: VIEWER });
  expect([shop.calls('invoice/apply'), await shop.names(), await shop.news()]).toEqual([[], [], []]);
  await shop.call('sync');
  expect([await shop.names(), await shop.news()]).toEqual([['pass'], ['purchase.delivered']]);
});

test('a subscription is read when it falls due, and again until a late renewal is charged', async () => {
  const shop = await openQuietShop({ refreshSeconds: 365 * 86_400 });
  shop.sandbox.setRenewalDelay(5 * HOUR, { announced: false });
  await shop.buy('month');
  const endsAt = async () => (await shop.server.getEntitlements(VIEWER)).entitlements.premium.endsAt;
  const due = await endsAt();
  await shop.pass(due - shop.sandbox.now() - 1);
  expect(reads(shop)).toBe(1);
  await shop.pass(1);
  expect([reads(shop), await endsAt()]).toEqual([2, due]);
  await shop.pass(11 * HOUR, HOUR);
  expect(await endsAt()).toBeGreaterThan(due + 27 * DAY);
  expect(await shop.news()).toEqual(['purchase.delivered', 'subscription.renewed']);
});

test('only those with something that can change are read, at scattered times', async () => {
  const shop = await openQuietShop();
  const next = async (customerId) => (await shop.server.customer({ customerId })).nextRefreshAt;
  await shop.call('sync', { customerId: 'browser' });
  for (const customerId of ['a', 'b', 'c']) await shop.buy('film', customerId);
  await shop.buy('coins');
  const waits = (await Promise.all(['a', 'b', 'c'].map(next))).map((at) => at - shop.sandbox.now());
  expect([new Set(waits).size > 1, Math.max(...waits) <= DAY, await next('browser')]).toEqual([
    true,
    true,
    undefined,
  ]);
  await shop.pass(90 * DAY);
  expect([await next(VIEWER), await next('a')]).toEqual([undefined, expect.any(Number)]);
});

test('while DPI is down the calls stop, and afterwards everybody is read', async () => {
  const shop = await openQuietShop();
  const customers = Array.from({ length: 60 }, (_, index) => `viewer-${index}`);
  for (const customerId of customers) shop.sandbox.refund(await shop.buy('film', customerId));
  let calls = 0;
  shop.dpi = () => ++calls && unreachable();
  await shop.pass(DAY);
  expect(calls).toBeLessThan(customers.length);
  calls = 0;
  await shop.pass(10 * MINUTE, 5000);
  expect(calls).toBeLessThan(20);
  shop.dpi = shop.sandbox.fetch;
  await shop.pass(HOUR);
  expect((await Promise.all(customers.map(shop.names))).flat()).toEqual([]);
});

test("background calls keep to their rate, and give way to viewers' calls, which never wait", async () => {
  const calls = [];
  const limit = createDpiLimit(async (path) => calls.push(path), { refreshRate: 50, now: Date.now });
  const background = limit.inBackground(new AbortController().signal);
  async function timeFourCalls(viewersBetween) {
    const started = performance.now();
    const waiting = [1, 2, 3, 4].map(() => {
      for (let count = 0; count < viewersBetween; count++) limit.forViewers('viewer', {});
      return background('background', {});
    });
    expect(calls.splice(0)).toEqual(Array(4 * viewersBetween).fill('viewer'));
    await Promise.all(waiting);
    expect(calls.splice(0)).toHaveLength(4);
    return performance.now() - started;
  }
  expect(await timeFourCalls(0)).toBeGreaterThan(3 * 20 - 5);
  expect(await timeFourCalls(10)).toBeGreaterThan(3 * 80 - 5);
});

describe('a cancellation', () => {
  const renews = async (shop) =>
    (await shop.server.getEntitlements(VIEWER)).entitlements.premium.subscription.renews;

  test('whose reply is lost is settled by the list, and can be repeated', async () => {
    const shop = await openQuietShop();
    const invoiceId = await shop.buy('month');
    shop.sandbox.injectFault({ call: 'subscription/cancel', fault: 'lost-reply' });
    for (const _ of [1, 2]) expect((await shop.call('cancel', { invoiceId })).status).toBe(200);
    expect([await renews(shop), await shop.news()]).toEqual([
      false,
      ['purchase.delivered', 'subscription.cancelled'],
    ]);
  });

  test('is found in the background when the list fails too', async () => {
    const shop = await openQuietShop();
    const invoiceId = await shop.buy('month');
    shop.sandbox.injectFault({ call: '*', fault: 'lost-reply', times: 2 });
    expect((await shop.call('cancel', { invoiceId })).status).toBe(502);
    await shop.pass(15_000);
    expect(await renews(shop)).toBe(false);
  });

  test('that got no answer fails, and is found if DPI carries it out later', async () => {
    const shop = await openQuietShop();
    const invoiceId = await shop.buy('month');
    shop.sandbox.injectFault({ call: 'subscription/cancel', fault: 'network-error' });
    expect([(await shop.call('cancel', { invoiceId })).status, await renews(shop)]).toEqual([502, true]);
    await shop.call('sync');
    shop.sandbox.setSubscriptionStatus(invoiceId, 'cancelled-by-buyer');
    await shop.pass(15_000);
    expect(await renews(shop)).toBe(false);
  });
});
