import { beforeEach, describe, expect, test } from 'vitest';
import { DATABASE_KINDS } from '../../support/databases.js';
import { DAY, START } from '../../support/rig.js';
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

  test('access ends when Samsung says, with none of the grace that a TV gives DPI', async () => {
    const { shop, id, shows } = await subscribed();
    await shows({ endsAt: FEBRUARY, source: 'galaxy-store', subscription: { renews: true } });
    expect(shop.heard.calls.some((url) => url.includes('/subscriptions/'))).toBe(status);
    clock.now = FEBRUARY;
    expect(await shop.premium()).toBeUndefined();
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

test('the status call tells a second failed renewal from a repeat of the first', async () => {
  const shop = await openPhoneShop('sqlite');
  const first = galaxy.subscribe('month', MINE);
  await shop.tell(first);
  for (const step of ['failRenewal', 'unsubscribe', 'resubscribe', 'failRenewal']) {
    clock.now += DAY;
    await shop.tell(galaxy[step](first.purchaseId));
  }
  await until(async () => expect(await shop.premium()).toMatchObject({ endsAt: FEBRUARY + 7 * DAY }));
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
