import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { DATABASE_KINDS } from '../../support/databases.js';
import { DAY, HOUR, START } from '../../support/rig.js';
import { clock, galaxy, MINE, openPhoneShop, until } from './phone-shop.js';

const [FEBRUARY, MARCH] = [Date.UTC(2027, 1, 10, 12), Date.UTC(2027, 2, 10, 12)];

beforeEach(() => {
  clock.now = START;
});

const setups = DATABASE_KINDS.flatMap((kind) => [true, false].map((status) => ({ kind, status })));

describe.each(setups)('on $kind, with the status call $status', ({ kind, status }) => {
  async function subscribed(order = MINE) {
    const shop = await openPhoneShop(kind, { status });
    const first = galaxy.subscribe('month', order);
    await shop.tell(first);
    const shows = (expected) => until(async () => expect(await shop.premium()).toMatchObject(expected));
    return { shop, id: first.purchaseId, shows };
  }

  test('a renewal that Samsung says nothing of has 24 hours of grace', async () => {
    const { shop, id, shows } = await subscribed();
    await shows({ endsAt: FEBRUARY, source: 'galaxy-store', subscription: { renews: true } });
    expect(shop.heard.calls.some((url) => url.includes('/subscriptions/'))).toBe(status);
    clock.now = FEBRUARY + DAY - 1;
    await shows({ endsAt: FEBRUARY, inGrace: true });
    // With the status call, it is the first answer after the grace that ends it.
    clock.now = FEBRUARY + DAY + (status ? HOUR : 0);
    await until(async () => expect(await shop.premium()).toBeUndefined());
    expect(shop.heard.purchases).toHaveLength(1);
    await shop.tell(galaxy.renew(id));
    await shows({ endsAt: MARCH });
  });

  test('a failed renewal runs through the grace period, and recovers', async () => {
    const { shop, id, shows } = await subscribed();
    clock.now = FEBRUARY;
    await shop.tell(galaxy.failRenewal(id));
    await shows({ endsAt: FEBRUARY + 7 * DAY, subscription: { status: 'payment-failed' } });
    await shop.tell(galaxy.renew(id));
    await shows({ endsAt: MARCH, subscription: { status: 'active' } });
  });

  test('cancelling keeps the paid time, and can be taken back any number of times', async () => {
    const { shop, id, shows } = await subscribed();
    for (let round = 0; round < 2; round++) {
      await shop.tell(galaxy.unsubscribe(id));
      await shows({ endsAt: FEBRUARY, subscription: { renews: false } });
      await shop.tell(galaxy.resubscribe(id));
      await shows({ endsAt: FEBRUARY, subscription: { renews: true } });
    }
  });

  test('a refund leaves it running, and a revoke ends it', async () => {
    const { shop, id, shows } = await subscribed();
    await shop.tell(galaxy.refund(id));
    await shows({ endsAt: FEBRUARY });
    await shop.tell(galaxy.renew(id));
    await shop.tell(...galaxy.revoke(id));
    expect(await shop.premium()).toBeUndefined();
    expect(shop.heard.purchases.at(-1).refunded).toBe(true);
  });

  test('a goodwill refund and an ordinary cancellation run to the end of the period, with no grace', async () => {
    const { shop, id, shows } = await subscribed();
    await shop.tell(galaxy.refund(id));
    await shop.tell(galaxy.unsubscribe(id));
    await shows({ endsAt: FEBRUARY, subscription: { status: 'cancelled-by-buyer' } });
    expect(shop.heard.purchases.filter(({ refunded }) => refunded)).toEqual([]);
    clock.now = FEBRUARY;
    expect(await shop.premium()).toBeUndefined();
  });

  test('a second failed renewal, after a resubscription, has its grace period too', async () => {
    const { shop, id, shows } = await subscribed();
    for (const step of ['failRenewal', 'unsubscribe', 'resubscribe', 'failRenewal']) {
      clock.now += DAY;
      await shop.tell(galaxy[step](id));
    }
    await shows({ endsAt: FEBRUARY + 7 * DAY });
  });

  test.each(['unsubscribe', 'renew'])(
    'a grace period that is signed again does not undo %s',
    async (step) => {
      const { shop, id, shows } = await subscribed();
      await shop.tell(galaxy.failRenewal(id));
      await shop.tell(galaxy[step](id));
      await shop.tell(galaxy.event('ARS_IN_GRACE_PERIOD', shop.heard.events[1].data));
      await shows({ endsAt: step === 'renew' ? MARCH : FEBRUARY });
    },
  );

  test('a downgrade leaves the old plan its paid days, and the new one starts at the renewal', async () => {
    const { shop, id } = await subscribed();
    clock.now += 3 * DAY;
    const change = galaxy.downgrade(id, 'sports');
    await shop.tell(change);
    clock.now = FEBRUARY - DAY;
    expect(await shop.entitlementNames()).toEqual(['premium']);
    expect(await shop.premium()).toMatchObject({ endsAt: FEBRUARY, subscription: { renews: false } });
    clock.now = FEBRUARY;
    await until(async () => expect(await shop.entitlementNames()).toEqual(['sports']));
    await shop.tell(galaxy.renew(change.purchaseId));
    expect((await shop.has()).entitlements.sports.endsAt).toBe(MARCH);
  });

  test('a revoke before a downgrade has started ends the old plan', async () => {
    const { shop, id } = await subscribed();
    const change = galaxy.downgrade(id, 'sports');
    await shop.tell(change);
    clock.now += DAY;
    await shop.tell(...galaxy.revoke(change.purchaseId));
    expect(await shop.entitlementNames()).toEqual([]);
  });

  test('the refund of an earlier payment does not cut a cancelled subscription short', async () => {
    const { shop, id, shows } = await subscribed();
    await shop.tell(galaxy.renew(id));
    await shop.tell(galaxy.refund(id), galaxy.unsubscribe(id));
    await shows({ endsAt: MARCH, subscription: { renews: false } });
  });

  test('a change of plan ends the old one, and passes its customer on', async () => {
    const { shop, id } = await subscribed();
    await shop.tell(galaxy.renew(id));
    await shop.tell(galaxy.changePlan(id, 'sports'));
    expect(Object.keys((await shop.has()).entitlements)).toEqual(['sports']);
  });

  test('refusing a new price stops the renewal, and agreeing restores it', async () => {
    const { shop, id, shows } = await subscribed();
    await shop.tell(galaxy.answerPriceChange(id, false));
    await shows({ endsAt: FEBRUARY, subscription: { renews: false } });
    await shop.tell(galaxy.answerPriceChange(id, true));
    await shows({ subscription: { renews: true } });
  });

  test('a subscription from before the server was set up is found by its renewal', async () => {
    const shop = await openPhoneShop(kind, { status });
    await shop.tell(galaxy.renew(galaxy.subscribe('month', MINE).purchaseId));
    expect(await shop.premium()).toMatchObject({ endsAt: MARCH });
  });
});

test('the status call finds a renewal whose notification was lost', async () => {
  const shop = await openPhoneShop('sqlite');
  const first = galaxy.subscribe('month', MINE);
  await shop.tell(first);
  galaxy.renew(first.purchaseId);
  clock.now = FEBRUARY;
  await until(async () => expect(await shop.premium()).toMatchObject({ endsAt: MARCH }));
});

test.each(DATABASE_KINDS)(
  'on %s, a renewal that the server could not hear of or ask about ends nothing',
  async (kind) => {
    const shop = await openPhoneShop(kind, { backgroundWork: false });
    const first = galaxy.subscribe('month', MINE);
    await shop.tell(first);
    galaxy.renew(first.purchaseId);
    const endOutage = galaxy.failCall('status');
    clock.now = FEBRUARY + 10 * DAY;
    await shop.server.runDueWork().finally(endOutage);
    expect(await shop.premium()).toMatchObject({ endsAt: FEBRUARY, inGrace: true });
    clock.now += HOUR;
    await shop.server.runDueWork();
    expect((await shop.server.events()).events).toMatchObject([
      { type: 'subscription.renewed', data: { endsAt: MARCH } },
      { type: 'purchase.delivered' },
    ]);
  },
);

describe('with the status call failing', () => {
  async function subscribed(...earlierSteps) {
    const shop = await openPhoneShop('sqlite');
    const first = galaxy.subscribe('month', MINE);
    await shop.tell(first);
    for (const step of earlierSteps) await shop.tell(galaxy[step](first.purchaseId));
    onTestFinished(galaxy.failCall('status'));
    return { shop, id: first.purchaseId };
  }

  test.each([
    [[], 'renew', { endsAt: MARCH }],
    [[], 'failRenewal', { endsAt: FEBRUARY + 7 * DAY }],
    [[], 'unsubscribe', { subscription: { renews: false } }],
    [['failRenewal'], 'renew', { endsAt: MARCH, subscription: { status: 'active' } }],
    [['unsubscribe'], 'resubscribe', { subscription: { renews: true } }],
  ])('after %j, a signed %s overrules the stored status', async (earlier, step, expected) => {
    const { shop, id } = await subscribed(...earlier);
    await shop.tell(galaxy[step](id));
    expect(await shop.premium()).toMatchObject(expected);
  });

  test('a new subscriber is kept waiting for only a few tries', async () => {
    const shop = await openPhoneShop('sqlite');
    onTestFinished(galaxy.failCall('status'));
    await shop.tell(galaxy.subscribe('month', MINE));
    await until(async () => {
      clock.now += 1000;
      expect(await shop.premium()).toMatchObject({ endsAt: FEBRUARY });
    });
  });

  test('a change of plan is delivered', async () => {
    const { shop, id } = await subscribed();
    await shop.tell(galaxy.changePlan(id, 'sports'));
    expect(await shop.entitlementNames()).toEqual(['sports']);
  });

  test('an old event that arrives late does not overrule a newer status', async () => {
    const shop = await openPhoneShop('sqlite');
    const first = galaxy.subscribe('month', MINE);
    const late = galaxy.renew(first.purchaseId);
    clock.now += DAY;
    galaxy.revoke(first.purchaseId);
    await shop.tell(first);
    onTestFinished(galaxy.failCall('status'));
    await shop.tell(late);
    expect(await shop.premium()).toBeUndefined();
  });
});

test('a change to a cheaper plan, with dates that do not say that it is deferred, takes no paid day', async () => {
  const shop = await openPhoneShop('sqlite', { status: false });
  const first = galaxy.subscribe('month', { ...MINE, price: '9.99' });
  await shop.tell(first);
  clock.now += 3 * DAY;
  await shop.tell(galaxy.changePlan(first.purchaseId, 'sports', { price: '4.99' }));
  expect(await shop.premium()).toMatchObject({ endsAt: FEBRUARY });
  expect(await shop.entitlementNames()).toEqual(['premium', 'sports']);
});

test('wrong credentials grant nothing yet, and the log says why without them', async () => {
  const shop = await openPhoneShop('sqlite', { galaxyStore: { accessToken: 'revoked-token' } });
  await shop.tell(galaxy.subscribe('month', MINE));
  expect(await shop.events()).toMatchObject([{ outcome: 'waiting' }]);
  expect(JSON.stringify(shop.log)).toContain('status call answered HTTP 401');
  expect(JSON.stringify(shop.log)).not.toContain('revoked-token');
});

test('after a change of plan, events that still name the first purchase reach the new plan', async () => {
  const shop = await openPhoneShop('sqlite', { status: false });
  const first = galaxy.subscribe('month', MINE);
  const ids = { firstPurchaseId: first.purchaseId, validUntil: MARCH / 1000 };
  await shop.tell(first);
  await shop.tell(galaxy.changePlan(first.purchaseId, 'sports'));
  await shop.tell(galaxy.event('ARS_RENEWED', { ...ids, itemId: 'sports', renewedPurchaseId: 'next' }));
  await shop.tell(galaxy.event('ARS_UNSUBSCRIBED', ids));
  const { entitlements } = await shop.has();
  expect(Object.values(entitlements)).toMatchObject([
    { name: 'sports', endsAt: MARCH, subscription: { renews: false } },
  ]);
});
