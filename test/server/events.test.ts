import { describe, expect, test, vi } from 'vitest';
import { createGalaxySandbox } from '../../src/sandbox/node.js';
import { DATABASE_KINDS } from '../support/databases.js';
import { CATALOG, DAY, HOUR, MINUTE, START } from '../support/rig.js';
import { openQuietShop } from './quiet-shop.js';
import { unreachable, VIEWER } from './shop.js';
import { openReceiver } from './webhook-receiver.js';

test('a purchase and its refund make their events once, however often they are read', async () => {
  const shop = await openQuietShop();
  const [coins, film] = [await shop.buy('coins'), await shop.buy('film')];
  await Promise.all([shop.call('sync'), shop.call('sync'), shop.pass(DAY)]);
  expect(shop.events.find(({ data }) => data.invoiceId === coins)).toMatchObject({
    id: expect.stringMatching(/^evt_/),
    timestamp: new Date(START).toISOString(),
    data: {
      customerId: VIEWER,
      productId: 'coins',
      price: '0.99',
      source: 'samsung-checkout',
      credit: { balance: 'gold', amount: 100 },
      balances: { gold: 100 },
    },
  });
  expect(await shop.news()).toEqual(['purchase.delivered', 'purchase.delivered']);
  shop.sandbox.refund(film);
  await shop.pass(3 * DAY, DAY);
  expect(shop.events.find(({ data }) => data.entitlement).data).toMatchObject({
    entitlement: 'film',
    refunded: true,
  });
  expect(await shop.news()).toEqual(['purchase.refunded', 'entitlement.ended']);
});

test.each([
  ['subscription.cancelled', (sandbox, id) => sandbox.setSubscriptionStatus(id, 'cancelled-by-buyer')],
  ['subscription.payment_failed', (sandbox, id) => sandbox.failRenewal(id)],
])('a plan is renewed, stops with %s, and ends with its paid time', async (type, stop) => {
  const shop = await openQuietShop();
  const invoiceId = await shop.buy('month');
  await shop.pass(32 * DAY);
  expect(await shop.news()).toEqual(['purchase.delivered', 'subscription.renewed']);
  stop(shop.sandbox, invoiceId);
  await shop.pass(DAY);
  const { endsAt } = shop.events[0].data;
  await shop.pass(endsAt - shop.sandbox.now() - 1);
  expect(await shop.news()).toEqual([type]);
  shop.dpi = unreachable;
  await shop.pass(1);
  expect(await shop.news()).toEqual(['entitlement.ended']);
});

test('an entitlement ends only when its last pass does', async () => {
  const shop = await openQuietShop();
  shop.sandbox.pay('pass');
  await shop.buy('pass');
  await shop.pass(2 * DAY - 1, 12 * HOUR);
  expect(await shop.news()).toEqual(['purchase.delivered', 'purchase.delivered']);
  await shop.pass(1);
  expect(await shop.news()).toEqual(['entitlement.ended']);
});

test("each part of a bundle's pass ends at its own time", async () => {
  const [pass] = CATALOG.filter(({ id }) => id === 'pass');
  const products = { pass: { entitlement: 'sport' }, both: { entitlement: ['sport', 'news'] } };
  const shop = await openQuietShop({ products }, { catalog: [pass, { ...pass, id: 'both' }] });
  await shop.buy('pass');
  await shop.buy('both');
  await shop.pass(3 * DAY, 12 * HOUR);
  const ended = shop.events.filter(({ data }) => data.entitlement);
  expect(ended.map(({ timestamp, data }) => [data.entitlement, Date.parse(timestamp) - START])).toEqual([
    ['news', DAY],
    ['sport', 2 * DAY],
  ]);
});

test('a plan that is taken up again is marked as resumed, and a paid renewal is not', async () => {
  const shop = await openQuietShop();
  const invoiceId = await shop.buy('month');
  for (const status of ['cancelled-by-buyer', 'active']) {
    shop.sandbox.setSubscriptionStatus(invoiceId, status);
    await shop.pass(DAY);
  }
  await shop.pass(30 * DAY);
  const renewals = shop.events.filter(({ type }) => type === 'subscription.renewed');
  expect(renewals.map(({ data }) => data.resumed)).toEqual([true, undefined]);
});

test('a plan is not said to have ended merely because DPI could not be read', async () => {
  const shop = await openQuietShop();
  await shop.buy('month');
  await shop.buy('coins');
  await shop.news();
  shop.dpi = unreachable;
  await shop.pass(40 * DAY);
  await shop.call('spend', { balance: 'gold', amount: 1, requestId: 'one' });
  shop.dpi = shop.sandbox.fetch;
  await shop.pass(HOUR);
  expect(await shop.news()).toEqual(['subscription.renewed']);
});

test('phone purchases make the same events', async () => {
  const galaxy = createGalaxySandbox({ now: () => shop.sandbox.now() });
  const shop = await openQuietShop({ galaxyStore: galaxy.options, fetch: galaxy.fetch });
  async function tell(notification) {
    await notification.send('http://shop.invalid/pay', shop.reach);
    await shop.pass(MINUTE);
    return shop.news();
  }
  const plan = galaxy.subscribe('month', { obfuscatedAccountId: VIEWER });
  expect(await tell(plan)).toEqual(['purchase.delivered']);
  expect(await tell(galaxy.renew(plan.purchaseId))).toEqual(['subscription.renewed']);
  expect(await tell(galaxy.failRenewal(plan.purchaseId))).toEqual(['subscription.payment_failed']);
  expect(await tell(galaxy.unsubscribe(plan.purchaseId))).toEqual(['subscription.cancelled']);
  await shop.pass(90 * DAY);
  expect(await shop.news()).toEqual(['entitlement.ended']);
  const coins = galaxy.buy('coins', { obfuscatedAccountId: VIEWER });
  expect(await tell(coins)).toEqual(['purchase.delivered']);
  expect(await tell(galaxy.refund(coins.purchaseId))).toEqual(['purchase.refunded']);
});

describe.each(DATABASE_KINDS)('a webhook, on %s', (kind) => {
  test('is signed, retried within 10 seconds and for three days, and can then be sent again', async () => {
    const receiver = await openReceiver();
    const shop = await openQuietShop({ kind, ...receiver.options, refreshSeconds: 365 * 86_400 });
    shop.dpi = (url, init) => (url === receiver.options.webhookUrl ? fetch : shop.sandbox.fetch)(url, init);
    const listed = async (status) => (await shop.admin('events', { status })).events;
    await shop.buy('film');
    receiver.status = 500;
    await shop.pass(0);
    receiver.status = 307;
    await shop.pass(10_000);
    receiver.status = 0;
    expect(receiver.tries.map(({ status }) => status)).toEqual([500, 307]);
    await shop.pass(3 * DAY - HOUR, 12 * HOUR);
    expect(await listed('failed')).toEqual([]);
    expect(await listed('pending')).toHaveLength(1);
    await shop.pass(2 * HOUR);
    const [{ id, unsent, ...body }] = await listed('failed');
    expect(unsent).toMatchObject([
      { to: 'webhook', status: 'failed', error: expect.stringContaining('webhook') },
    ]);

    receiver.status = 200;
    await shop.pass(DAY);
    expect(receiver.tries.at(-1).status).toBe(0);
    expect(await shop.admin('resend', { failed: true })).toEqual({ status: 200, resent: 1 });
    await shop.pass(DAY);
    expect(receiver.tries.filter(({ status }) => status === 200)).toHaveLength(1);
    expect(receiver.tries).toEqual(receiver.tries.map(({ status }) => ({ id, status, body })));
    expect([await listed('failed'), await listed('pending'), shop.events.length]).toEqual([[], [], 1]);
    await shop.admin('resend', { eventId: id });
    expect(await shop.news()).toHaveLength(2);
  });
});

test('onEvent is called again after it throws, also for what an instance without it wrote', async () => {
  const onEvent = vi.fn().mockRejectedValueOnce(new Error('not now'));
  const shop = await openQuietShop({ onEvent });
  const other = await openQuietShop({ databaseUrl: shop.databaseUrl, onEvent: undefined });
  await other.buy('film');
  await other.pass(0);
  await shop.pass(MINUTE, 10_000);
  expect(onEvent.mock.calls).toEqual([[onEvent.mock.calls[0][0]], [onEvent.mock.calls[0][0]]]);
});

test('events are sent with nobody asking, and a receiver that hangs does not hold up closing', async () => {
  const onEvent = vi.fn(() => new Promise(() => {}));
  const shop = await openQuietShop({ onEvent, backgroundWork: true });
  await shop.buy('film');
  await vi.waitFor(() => expect(onEvent).toHaveBeenCalledOnce(), { timeout: 30_000 });
  await shop.server.close();
  const restarted = await openQuietShop({ databaseUrl: shop.databaseUrl });
  expect(await restarted.news()).toEqual(['purchase.delivered']);
});

test.each([
  [{ webhookUrl: 'https://example.invalid/events' }, /webhookSecret must be "whsec_"/],
  [
    { webhookUrl: 'https://me:pw@example.invalid', webhookSecret: 'short' },
    /webhookUrl must.*webhookSecret must/s,
  ],
  [{ adminKey: 'x'.repeat(31) }, /adminKey must be 32/],
])('%j is refused at start', async (options, message) => {
  await expect(openQuietShop(options)).rejects.toThrow(message);
});
