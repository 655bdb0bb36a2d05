import { describe, expect, test } from 'vitest';
import { reportedFor, settings } from '../released/fixtures.js';
import { openServer, restoreDatabase } from '../released/server.js';
import { DATABASE_KINDS } from '../support/databases.js';
import { DAY, HOUR } from '../support/rig.js';
import { callerOf } from './shop.js';

const { customerId } = settings;

describe.each(DATABASE_KINDS)("the release's %s database", (kind) => {
  async function upgrade(laterMs = 0) {
    const events = [];
    const options = { backgroundWork: false, refreshRate: 10_000, onEvent: (event) => events.push(event) };
    const shop = await openServer(kind, await restoreDatabase(kind), options);
    shop.sandbox.advanceClock(laterMs);
    await shop.server.runDueWork();
    return { ...shop, events };
  }

  test('makes no events for old purchases, and is refreshed from the first visit on', async () => {
    const { server, sandbox, reach, events } = await upgrade();
    await expect(server.refresh({ customerId })).rejects.toThrow('Give "country"');
    const before = await server.customer({ customerId });
    expect(before).toMatchObject({
      ...reportedFor(kind).holdings,
      country: undefined,
      nextRefreshAt: undefined,
    });

    await reach('/v1/sync', { method: 'POST', body: JSON.stringify({ ...callerOf(sandbox), customerId }) });
    await server.runDueWork();
    expect(events).toEqual([]);

    // The order that was pending at the upgrade is listed an hour later.
    sandbox.advanceClock(2 * HOUR);
    await server.runDueWork();
    expect(events).toMatchObject([
      { type: 'purchase.delivered', data: { balances: { gold: before.balances.gold + 100 } } },
    ]);
  });

  test('says nothing of a plan that turns out to have stopped long before the upgrade', async () => {
    const { server, sandbox, events } = await upgrade(60 * DAY);
    const { invoiceId } = reportedFor(kind).holdings.entitlements.premium;
    sandbox.refund(invoiceId);
    sandbox.advanceClock(HOUR);
    await server.refresh({ customerId, country: 'US' });
    await server.runDueWork();
    expect(events.map(({ data }) => data.productId)).toEqual(['coins']);
  });

  test('tells of what ends later, and keeps for 30 days a plan that it cannot ask DPI about', async () => {
    const { server, sandbox, events } = await upgrade();
    const { entitlements } = reportedFor(kind).holdings;
    const ending = Object.values(entitlements).filter(({ endsAt }) => endsAt);
    sandbox.advanceClock(entitlements.premium.endsAt + 29 * DAY - sandbox.now());
    await server.runDueWork();
    expect(events.map(({ data }) => data.entitlement)).not.toContain('premium');
    sandbox.advanceClock(60 * DAY);
    await server.runDueWork();
    expect(ending.length).toBeGreaterThan(0);
    expect(
      events
        .splice(0)
        .map(({ type, data }) => `${type} ${data.entitlement}`)
        .sort(),
    ).toEqual(ending.map(({ name }) => `entitlement.ended ${name}`).sort());
    expect((await server.refresh({ customerId, country: 'US' })).entitlements).toHaveProperty('premium');
  });
});
