import { describe, expect, test } from 'vitest';
import { launch, newStorage, releasedLibrary } from '../released/tv.js';
import { DATABASE_KINDS } from '../support/databases.js';
import { DAY, HOUR, MINUTE, PRODUCTS, START } from '../support/rig.js';
import { ADMIN_KEY, openQuietShop } from './quiet-shop.js';
import { VIEWER } from './shop.js';

const customerId = VIEWER;
const WEB_PLAN = {
  id: 'w1',
  entitlements: ['premium'],
  billedBy: 'flix.example',
  renews: true,
  endsAt: START + 20 * DAY,
};
const tell = (shop, version, ...plans) =>
  shop.server.outsidePlans({ customerId, store: 'web', version, plans });
const order = async (shop, orderId, productId, more = {}) =>
  (await shop.call('order', { orderId, productId, ...more })).error?.code;
const billedTwice = async (shop) =>
  /^checkout_customers_billed_twice (\d+)$/m.exec(
    await (await shop.get('metrics', { Authorization: `Bearer ${ADMIN_KEY}` })).text(),
  )[1];

test.each(['0.1.0', '0.2.0'])(
  'a TV with %s honours a running outside plan, and is not blocked by a lapsed one',
  async (release) => {
    const shop = await openQuietShop();
    await tell(shop, 1, WEB_PLAN);
    const options = {
      appId: shop.sandbox.appId,
      serverUrl: 'http://shop.invalid/pay',
      fetch: shop.reach,
      customerId,
    };
    const tv = await launch(releasedLibrary(release), shop.sandbox, newStorage(), options);
    expect(tv.has('premium')).toBe(true);
    expect((await tv.buy('month')).error.code).toBe('already-owned');
    expect(await order(shop, 'direct', 'year')).toBe('already-owned');
    expect(shop.sandbox.invoices()).toEqual([]);

    await shop.pass(24 * DAY);
    shop.sandbox.nextPayment('pay');
    expect((await tv.buy('month')).status).toBe('delivered');
  },
);

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('two renewing plans make one event and a line for operators, until one stops', async () => {
    const shop = await openQuietShop({ kind });
    const invoiceId = await shop.buy('year');
    for (const version of [1, 2]) await tell(shop, version, WEB_PLAN);
    await shop.pass(3 * DAY, DAY);
    expect(shop.events.at(-1).data).toMatchObject({ source: 'outside', store: 'web', overlaps: [invoiceId] });
    expect(await shop.news()).toEqual([
      'purchase.delivered',
      'purchase.delivered',
      'subscription.overlapping',
    ]);
    expect([await billedTwice(shop), shop.calls('subscription/cancel')]).toEqual(['1', []]);

    await tell(shop, 3, { ...WEB_PLAN, renews: false });
    expect([await shop.news(), await billedTwice(shop)]).toEqual([['subscription.cancelled'], '0']);
    await tell(shop, 4, WEB_PLAN);
    expect(await shop.news()).toEqual(['subscription.renewed', 'subscription.overlapping']);
    await shop.server.erase({ customerId });
    expect(await billedTwice(shop)).toBe('0');
  });

  test('an open sheet holds back a second for the same entitlement, until it answers or for three minutes', async () => {
    const shop = await openQuietShop({ kind });
    const racing = await Promise.all([order(shop, 'one', 'month'), order(shop, 'two', 'year')]);
    expect(racing.toSorted()).toEqual(['payment-open-elsewhere', undefined]);
    const [orderId, productId] = racing[0] ? ['two', 'year'] : ['one', 'month'];
    expect([await order(shop, orderId, productId), await order(shop, 'other', 'film')]).toEqual([
      undefined,
      undefined,
    ]);

    await shop.call('payment', { orderId, outcome: 'cancelled' });
    expect([await order(shop, 'three', 'month'), await order(shop, 'four', 'month')]).toEqual([
      undefined,
      'payment-open-elsewhere',
    ]);
    await shop.pass(3 * MINUTE);
    expect(await order(shop, 'four', 'month')).toBeUndefined();
  });

  test('a replaced plan is cancelled only once its successor is delivered, with the TV off and DPI failing', async () => {
    const products = { ...PRODUCTS, year: { entitlement: 'premium', replaces: ['month'] } };
    const shop = await openQuietShop({ kind, products });
    const old = await shop.buy('month');
    const status = () =>
      shop.sandbox.invoices().find(({ invoiceId }) => invoiceId === old).subscription.status;
    await order(shop, 'better', 'year', { replaces: [old] });
    await shop.pass(MINUTE, 10_000);
    expect(status()).toBe('active');

    shop.sandbox.injectFault({ call: 'subscription/cancel', fault: 'refuse', times: 1000 });
    shop.sandbox.pay('year', VIEWER);
    await shop.pass(3 * DAY, 6 * HOUR);
    expect(status()).toBe('active');
    shop.sandbox.clearFaults();
    await shop.pass(HOUR);
    expect(status()).toBe('cancelled-by-buyer');
    expect(await shop.news()).toEqual(['purchase.delivered', 'purchase.delivered', 'subscription.cancelled']);
  });
});
