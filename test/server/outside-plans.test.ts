import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DATABASE_KINDS, freshDatabaseUrl } from '../support/databases.js';
import { DAY } from '../support/rig.js';
import { openShop, VIEWER } from './shop.js';
import { storedText } from './stored-text.js';

async function openWebShop(kind) {
  const shop = await openShop({ databaseUrl: await freshDatabaseUrl(kind), backgroundWork: false });
  const { server, sandbox } = shop;
  const endsAt = sandbox.now() + 30 * DAY;
  return {
    ...shop,
    plan: (fields = {}) => ({
      id: 'p1',
      entitlements: ['premium'],
      billedBy: 'flix.example',
      renews: true,
      endsAt,
      ...fields,
    }),
    tell: (version, plans, more = {}) =>
      server.outsidePlans({ customerId: VIEWER, store: 'web', version, plans, ...more }),
    names: async (customerId = VIEWER) =>
      Object.keys((await server.getEntitlements(customerId)).entitlements).sort(),
    events: async () => (await server.events({ customerId: VIEWER })).events.reverse(),
  };
}

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('a plan unlocks the TV, which neither sells it again nor cancels it', async () => {
    const shop = await openWebShop(kind);
    const unsynced = await shop.launch();
    const plan = shop.plan({ manageUrl: 'https://flix.example/account' });
    expect(await shop.tell(1, [plan])).toMatchObject({
      applied: true,
      entitlements: { premium: { source: 'outside' } },
    });

    expect(await unsynced.buy('month')).toMatchObject({ status: 'failed', error: { code: 'already-owned' } });
    expect(shop.calls('buyItem')).toEqual([]);
    const { subscriptions } = (await shop.launch()).getState();
    expect(subscriptions).toMatchObject([
      { billedBy: plan.billedBy, manageUrl: plan.manageUrl, cancellable: false },
    ]);
  });

  test('its life makes the usual events once each, with its source', async () => {
    const shop = await openWebShop(kind);
    const endsAt = shop.plan().endsAt + 30 * DAY;
    const lists = [[shop.plan()], [shop.plan({ endsAt })], [shop.plan({ endsAt, renews: false })], []];
    for (const [version, plans] of lists.entries())
      for (const _repeat of [1, 2]) await shop.tell(version, plans);
    const events = await shop.events();
    expect(events.map(({ type }) => type).slice(0, 3)).toEqual([
      'purchase.delivered',
      'subscription.renewed',
      'subscription.cancelled',
    ]);
    expect(events.filter(({ type }) => type === 'entitlement.ended')).toHaveLength(1);
    for (const { data } of events) expect(data).toMatchObject({ source: 'outside', store: 'web' });
  });

  test('a plan with no end is not said to be renewed when it gets one, nor cancelled when it comes back', async () => {
    const { tell, plan, events, sandbox } = await openWebShop(kind);
    const forGood = plan({ renews: false, endsAt: undefined });
    for (const [version, plans] of [[forGood], [], [forGood], [plan({ renews: false })]].entries()) {
      await tell(version, plans);
      sandbox.advanceClock(DAY);
    }
    expect((await events()).map(({ type }) => type)).toEqual([
      'purchase.delivered',
      'subscription.cancelled',
      'entitlement.ended',
      'subscription.renewed',
      'subscription.cancelled',
    ]);
  });

  test('the highest version wins, in any order and at once', async () => {
    const shop = await openWebShop(kind);
    const version = fc.integer({ min: 0, max: 5 });
    let run = 0;
    const property = fc.asyncProperty(
      fc.array(version, { minLength: 1, maxLength: 6 }),
      fc.boolean(),
      async (versions, atOnce) => {
        const customerId = `viewer-${++run}`;
        const namesAt = (at) => (at % 3 ? [`tier-${at}`] : []);
        const send = (at) =>
          shop.tell(
            at,
            namesAt(at).map((name) => shop.plan({ id: `p${at % 2}`, entitlements: [name] })),
            { customerId },
          );
        if (atOnce) await Promise.all(versions.map(send));
        else for (const at of versions) await send(at);
        expect(await shop.names(customerId)).toEqual(namesAt(Math.max(...versions)));
      },
    );
    await fc.assert(property, { numRuns: 30 });
  });

  test('each store has its own plans and versions', async () => {
    const shop = await openWebShop(kind);
    await shop.tell(Date.UTC(2030), [shop.plan()]);
    await shop.tell(1, [shop.plan({ entitlements: ['sports'] })], { store: 'apple' });
    expect(await shop.tell(2, [])).toMatchObject({ applied: false });
    expect(await shop.names()).toEqual(['premium', 'sports']);
    await shop.tell(2, [], { store: 'apple' });
    expect(await shop.names()).toEqual(['premium']);
  });

  test('a renewing plan has three days of grace, and then blocks nothing', async () => {
    const shop = await openWebShop(kind);
    await shop.tell(1, [shop.plan()]);
    shop.sandbox.advanceClock(32 * DAY);
    expect((await shop.server.getEntitlements(VIEWER)).entitlements.premium).toMatchObject({ inGrace: true });
    shop.sandbox.advanceClock(2 * DAY);
    await shop.server.runDueWork();
    expect((await shop.events()).at(-1)).toMatchObject({ type: 'entitlement.ended' });
    expect(await (await shop.launch()).buy('month')).toMatchObject({ status: 'delivered' });
  });

  test.each([
    [{ endsAt: 1_800_000_000 }, 'plans[0].endsAt'],
    [{ entitlements: 'premium' }, 'plans[0].entitlements'],
    [{ endsAt: undefined, endAt: Date.UTC(2030) }, 'plans[0].endAt'],
  ])('a plan with %j is named, hides no other, and takes nothing away', async (mistake, field) => {
    const shop = await openWebShop(kind);
    await shop.tell(1, [shop.plan()]);
    const plans = [
      shop.plan({ id: 'p2', entitlements: ['film'], ...mistake }),
      shop.plan({ id: 'p3', entitlements: ['sports'] }),
    ];
    await expect(shop.tell(2, plans)).rejects.toMatchObject({
      code: 'invalid-argument',
      message: expect.stringContaining(field),
    });
    expect(await shop.names()).toEqual(['premium', 'sports']);
  });

  test('a placeholder is nobody, and a plan cannot be transferred', async () => {
    const shop = await openWebShop(kind);
    await expect(shop.tell(1, [shop.plan()], { customerId: 'undefined' })).rejects.toThrow('customerId');
    const { entitlements } = await shop.tell(1, [shop.plan()]);
    const move = { invoiceId: entitlements.premium.invoiceId, toCustomerId: 'bob', requestId: 'r' };
    await expect(shop.server.transfer(move)).rejects.toThrow('outside-plans');
  });

  test('it is exported and erased, and the news that it has ended does not bring the customer back', async () => {
    const shop = await openWebShop(kind);
    await shop.tell(7, [shop.plan()]);
    expect(await shop.server.customer({ customerId: VIEWER })).toMatchObject({
      purchases: [{ source: 'outside' }],
      outsideStores: [{ store: 'web', version: 7 }],
    });
    await shop.server.erase({ customerId: VIEWER });
    await shop.tell(8, []);
    await shop.tell(9, [shop.plan({ renews: false, endsAt: shop.sandbox.now() - DAY })]);
    expect(await storedText(shop.databaseUrl)).not.toContain(VIEWER);
  });
});
