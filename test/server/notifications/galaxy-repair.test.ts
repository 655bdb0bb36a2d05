import { describe, expect, test } from 'vitest';
import { DATABASE_KINDS } from '../../support/databases.js';
import { DAY, HOUR, PRODUCTS } from '../../support/rig.js';
import { VIEWER } from '../shop.js';
import { storedText } from '../stored-text.js';
import { clock, galaxy, MINE, openPhoneShop, until } from './phone-shop.js';

const ADMIN_KEY = 'k'.repeat(32);
const DAY_PASS = { entitlement: 'premium', phone: { type: 'limited-period', periodMinutes: 1440 } };
const GEMS = { balance: 'gems', amount: 5 };

async function open(kind, options = {}) {
  const shop = await openPhoneShop(kind, { backgroundWork: false, adminKey: ADMIN_KEY, ...options });
  const { server } = shop;
  const announced = async (customerId = VIEWER) => (await server.events({ customerId })).events.reverse();
  return {
    ...shop,
    announced,
    types: async (customerId = VIEWER) => (await announced(customerId)).map(({ type }) => type),
    metrics: async () => (await shop.get('metrics', { Authorization: `Bearer ${ADMIN_KEY}` })).text(),
    /** Starts the server again with more products, and does the work that is then due. */
    async restartWith(products) {
      await server.close();
      const next = await open(kind, {
        databaseUrl: shop.databaseUrl,
        products: { ...PRODUCTS, ...products },
      });
      await next.server.runDueWork();
      return next;
    },
  };
}

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('refresh finds the refunds whose notifications were lost, for a customer with no country', async () => {
    const shop = await open(kind);
    const [film, coins, plan] = [
      galaxy.buy('film', MINE),
      galaxy.buy('coins', MINE),
      galaxy.subscribe('month', MINE),
    ];
    const renewal = galaxy.renew(plan.purchaseId);
    await shop.tell(film, coins, plan, renewal, galaxy.buy('kept', MINE));
    for (const { purchaseId } of [film, coins, renewal]) galaxy.refund(purchaseId);
    for (const _repeat of [1, 2]) {
      const { entitlements, balances, problems } = await shop.server.refresh({ customerId: VIEWER });
      expect([Object.keys(entitlements).sort(), balances, problems]).toEqual([
        ['kept', 'premium'],
        { gold: 0 },
        [],
      ]);
    }
    expect((await shop.types()).filter((type) => type === 'purchase.refunded')).toHaveLength(3);
  });

  test('a refresh that Samsung fails, or answers with "no such order", takes nothing away', async () => {
    const shop = await open(kind);
    const film = galaxy.buy('film', MINE);
    await shop.tell(film);
    const endOutage = galaxy.failCall('receipt');
    const during = await shop.server.refresh({ customerId: VIEWER }).finally(endOutage);
    expect(during).toMatchObject({ entitlements: { film: {} }, problems: [{ retryable: true }] });
    galaxy.withholdReceipt(film.purchaseId);
    expect((await shop.server.refresh({ customerId: VIEWER })).entitlements).toHaveProperty('film');
  });

  test('galaxy-read delivers what no notification told of, once, and later notifications still count', async () => {
    const shop = await open(kind);
    const [film, coins, plan] = [
      galaxy.buy('film'),
      galaxy.buy('coins', MINE),
      galaxy.subscribe('month', MINE),
    ];
    const renewal = galaxy.renew(plan.purchaseId);
    for (const _repeat of [1, 2]) {
      for (const { purchaseId } of [coins, renewal]) await shop.server.galaxyRead({ purchaseId });
      expect(await shop.server.galaxyRead({ purchaseId: film.purchaseId, customerId: VIEWER })).toMatchObject(
        {
          events: [{ outcome: 'applied', customerId: VIEWER }],
        },
      );
    }
    await shop.tell(coins, plan, renewal);
    expect(await shop.has()).toMatchObject({
      balances: { gold: 100 },
      entitlements: {
        film: {},
        premium: { invoiceId: `galaxy:${plan.purchaseId}`, subscription: { renews: true } },
      },
    });
    expect(await shop.types()).toEqual(Array(3).fill('purchase.delivered'));

    galaxy.refund(film.purchaseId);
    await shop.server.galaxyRead({ purchaseId: film.purchaseId });
    await shop.tell(...galaxy.revoke(plan.purchaseId));
    expect(await shop.entitlementNames()).toEqual([]);
  });

  test('coins that were bought before they were in the settings are credited once they are, and only once', async () => {
    const before = await open(kind);
    await before.tell(galaxy.buy('gems', MINE), galaxy.buy('gems', { ...MINE, consumed: true }));
    expect(await before.events()).toMatchObject([{ outcome: 'applied' }, { outcome: 'unknown-item' }]);
    const shop = await before.restartWith({ gems: GEMS });
    expect(await shop.has()).toMatchObject({ balances: { gems: 10 } });
    expect(await shop.entitlementNames()).toEqual([]);
    const later = await shop.restartWith({ gems: { ...GEMS, amount: 50 } });
    expect((await later.server.refresh({ customerId: VIEWER })).balances).toEqual({ gems: 10 });
  });

  test('a pass that was given for good ends once its period is stated, and one that was held runs from then', async () => {
    const products = {
      ...PRODUCTS,
      day: { entitlement: 'premium' },
      gems: { phone: { type: 'consumable' } },
    };
    const before = await open(kind, { products });
    await before.tell(galaxy.buy('day', MINE), galaxy.buy('match', MINE));
    expect(await before.entitlementNames()).toEqual(['premium']);
    expect(await before.metrics()).toContain('checkout_galaxy_held 1');
    clock.now += 2 * DAY;
    const shop = await before.restartWith({ day: DAY_PASS, match: { phone: DAY_PASS.phone } });
    expect(await shop.entitlementNames()).toEqual(['match']);
    clock.now += DAY;
    expect((await shop.server.refresh({ customerId: VIEWER })).entitlements).toEqual({});
    expect(await shop.metrics()).toContain('checkout_galaxy_held 0');
  });

  test('a pass whose receipt could not be read for days runs from its delivery', async () => {
    const shop = await open(kind, { products: { day: DAY_PASS } });
    const endOutage = galaxy.failCall('receipt');
    await shop.tell(galaxy.buy('day', MINE)).finally(endOutage);
    clock.now += 2 * DAY;
    await shop.server.runDueWork();
    expect(await shop.premium()).toMatchObject({ endsAt: clock.now + DAY });
  });

  test('a plan that galaxy-read took for an item stops being for good at its next notification', async () => {
    const shop = await open(kind);
    const plan = galaxy.subscribe('month', MINE);
    shop.line.samsung = async (url, init) =>
      url.includes('/subscriptions/') ? new Response('{}', { status: 404 }) : galaxy.fetch(url, init);
    await shop.server.galaxyRead({ purchaseId: plan.purchaseId });
    shop.line.samsung = galaxy.fetch;
    await shop.tell(galaxy.renew(plan.purchaseId));
    expect(await shop.premium()).toMatchObject({ type: 'subscription', endsAt: expect.any(Number) });
  });

  test('a refund that ends nothing makes one event, which says that the plan goes on', async () => {
    const shop = await open(kind);
    const plan = galaxy.subscribe('month', MINE);
    await shop.tell(plan);
    const refund = galaxy.refund(plan.purchaseId);
    await shop.tell(refund, refund);
    expect(await shop.announced()).toMatchObject([
      { type: 'purchase.delivered' },
      { type: 'purchase.refunded', data: { refunded: false, access: { premium: {} } } },
    ]);
  });

  test.each([
    ['galaxy-assign', (server, { id }, customerId) => server.galaxyAssign({ eventId: id, customerId })],
    [
      'transfer',
      (server, { purchaseId }, toCustomerId) =>
        server.transfer({ invoiceId: `galaxy:${purchaseId}`, toCustomerId, requestId: toCustomerId }),
    ],
  ])('%s moves a plan with its renewals, sends no refund, and can be reversed', async (_, move) => {
    const shop = await open(kind);
    const plan = galaxy.subscribe('month', MINE);
    await shop.tell(plan);
    const [event] = await shop.events();
    for (const _repeat of [1, 2]) await move(shop.server, event, 'bob');
    await until(() =>
      expect(shop.heard.purchases.slice(1)).toMatchObject([{ transferred: true }, { customerId: 'bob' }]),
    );
    await shop.tell(galaxy.renew(plan.purchaseId));
    expect(await shop.entitlementNames()).toEqual([]);
    expect(await shop.types('bob')).toContain('subscription.renewed');
    expect((await shop.launch({ now: () => clock.now })).getState().subscriptions).toEqual([]);

    await move(shop.server, event, VIEWER);
    await shop.server.erase({ customerId: 'bob' });
    await shop.tell(galaxy.renew(plan.purchaseId));
    expect(await shop.entitlementNames()).toEqual(['premium']);
    expect((await shop.types()).join()).not.toMatch(/refunded|cancelled/);
    expect(await storedText(shop.databaseUrl)).not.toContain('bob');
  });

  test('erasing whoever a plan or a film was moved to gives it back to its buyer, but not coins', async () => {
    const shop = await open(kind);
    const plan = galaxy.subscribe('month', MINE);
    await shop.tell(plan, galaxy.buy('film', MINE), galaxy.buy('coins', MINE));
    for (const { id } of await shop.events())
      await shop.server.galaxyAssign({ eventId: id, customerId: 'bob' });
    await shop.server.erase({ customerId: 'bob' });
    expect([await shop.entitlementNames(), (await shop.has()).balances]).toEqual([
      ['film', 'premium'],
      { gold: 0 },
    ]);
    await shop.tell(galaxy.renew(plan.purchaseId));
    expect(await shop.types()).toContain('subscription.renewed');
    expect(await storedText(shop.databaseUrl)).not.toContain('bob');
  });

  test('no later news brings an erased customer back, but a new payment does', async () => {
    const shop = await open(kind);
    const customerId = 'ann@example.com';
    const hers = { obfuscatedAccountId: customerId };
    const [film, coins, plan] = [
      galaxy.buy('film', hers),
      galaxy.buy('coins', hers),
      galaxy.subscribe('month', hers),
    ];
    await shop.tell(film, coins, plan);
    await shop.server.erase({ customerId });
    await shop.tell(
      galaxy.refund(film.purchaseId),
      coins,
      plan,
      galaxy.refund(plan.purchaseId),
      galaxy.unsubscribe(plan.purchaseId),
    );
    await shop.server.runDueWork();
    const stored = await storedText(shop.databaseUrl);
    for (const trace of [customerId, film.purchaseId, plan.purchaseId]) expect(stored).not.toContain(trace);

    await shop.tell(galaxy.renew(plan.purchaseId));
    await shop.server.galaxyRead({ purchaseId: coins.purchaseId });
    const { entitlements, balances } = await shop.has(customerId);
    expect([Object.keys(entitlements), balances]).toEqual([['premium'], {}]);
  });

  test("any payment's order number or purchase ID finds its customer, and held purchases are listed", async () => {
    const shop = await open(kind);
    const plan = galaxy.subscribe('month', MINE);
    const [renewal, orphan, returned] = [
      galaxy.renew(plan.purchaseId),
      galaxy.buy('film'),
      galaxy.buy('film'),
    ];
    await shop.tell(plan, renewal, orphan, returned, galaxy.refund(returned.purchaseId));
    const [{ data: first }, { data: later }, held] = await shop.events();
    for (const query of [first.orderId, ` ${later.renewedOrderId.toLowerCase()} `, renewal.purchaseId]) {
      expect(JSON.stringify(await shop.server.search({ query })), query).toContain(VIEWER);
    }
    const { attention: items } = await shop.server.overview();
    expect(items).toMatchObject([
      { kind: 'held', id: held.data.orderId, assign: { input: { eventId: held.id } } },
    ]);
  });
});

test('galaxy-read refuses what Samsung does not know, and never guesses that a plan is for good', async () => {
  const shop = await open('sqlite', { status: false });
  const { purchaseId } = galaxy.subscribe('month', MINE);
  await expect(shop.server.galaxyRead({ purchaseId: 'made-up' })).rejects.toThrow('knows no purchase');
  await expect(shop.server.galaxyRead({ purchaseId })).rejects.toThrow('"endsAt"');
  expect(await shop.events()).toEqual([]);
  await shop.server.galaxyRead({ purchaseId, endsAt: clock.now + DAY });
  expect(await shop.premium()).toMatchObject({ endsAt: clock.now + DAY });
});

test('galaxy-read is audited once, and erasure leaves neither the customer nor the purchase there', async () => {
  const shop = await open('sqlite');
  const { purchaseId } = galaxy.buy('film', MINE);
  await shop.server.galaxyRead({ purchaseId });
  expect(JSON.stringify(await shop.server.audit()).match(/galaxy-read/g)).toHaveLength(1);
  await shop.server.erase({ customerId: VIEWER });
  expect(await storedText(shop.databaseUrl)).not.toMatch(new RegExp(`${VIEWER}|${purchaseId}`));
});

test('phone passes run one after the other', async () => {
  const shop = await open('sqlite', { products: { day: DAY_PASS } });
  const boughtAt = clock.now;
  await shop.tell(galaxy.buy('day', MINE), galaxy.buy('day', MINE));
  expect(await shop.premium()).toMatchObject({ type: 'limited-period', endsAt: boughtAt + 2 * DAY });
});

test('a placeholder or a very long ID names nobody, and long text is not stored whole', async () => {
  const shop = await open('sqlite');
  const long = 'x'.repeat(20_000);
  await shop.tell(
    galaxy.buy('film', { obfuscatedAccountId: 'undefined' }),
    galaxy.buy('film', { passThroughParam: long, title: long }),
  );
  expect(await shop.events()).toMatchObject([{ outcome: 'no-customer' }, { outcome: 'no-customer' }]);
  expect(await storedText(shop.databaseUrl)).not.toContain('x'.repeat(1001));
});

test('failing receipt calls and refused notifications show in the metrics', async () => {
  const shop = await open('sqlite');
  const endOutage = galaxy.failCall('receipt');
  await shop.tell(galaxy.buy('film', MINE));
  clock.now += HOUR;
  await shop.server.runDueWork().finally(endOutage);
  await shop.post(galaxy.event('TEST', {}, { aud: 'another.app' }));
  const metrics = await shop.metrics();
  expect(metrics).toMatch(/checkout_galaxy_calls_total\{call="receipt",result="[\w-]+"\} 2/);
  expect(metrics).not.toContain('result="ok"');
  expect(metrics).toContain('checkout_requests_total{route="galaxy-store",status="401"} 1');
});
