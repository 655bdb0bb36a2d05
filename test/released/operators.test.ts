import { describe, expect, test } from 'vitest';
import { createGalaxySandbox } from '../../src/sandbox/node.js';
import type { CheckoutServerOptions, CustomerRecord } from '../../src/server/index.js';
import { storedText } from '../server/stored-text.js';
import { DATABASE_KINDS, freshDatabaseUrl } from '../support/databases.js';
import { expectSameReplies, readExchanges, readPatterns } from './exchanges.js';
import { type Folder, HOUR, readJson, restoreSandbox } from './fixtures.js';
import { openServer, restoreDatabase, SERVER_URL } from './server.js';
import { unreachable } from './tv.js';

// The first release with operators, events and jobs.
const release = '0.2.0';
const WEBHOOK = { webhookUrl: 'http://hooks.invalid/', webhookSecret: `whsec_${btoa('a'.repeat(24))}` };

interface Recorded {
  customers: Record<string, CustomerRecord>;
  erased: { customerId: string; purchaseId: string };
  phonePurchases: Record<string, string>;
  pendingEventIds: string[];
  failedEventIds: string[];
}

/** Today's server, with the Galaxy Store's recorded replies, and a webhook that takes every event. */
async function openShop(folder: Folder, url: string, options: Partial<CheckoutServerOptions>) {
  const replies = readJson<Record<string, object>>(`${folder}/galaxy-store.json`, release);
  const sent: string[] = [];
  const shop = await openServer(folder, url, {
    release,
    backgroundWork: false,
    async fetch(address, init): Promise<Response> {
      const reply = replies[String(address)];
      if (reply) return Response.json(reply);
      if (address !== WEBHOOK.webhookUrl) return shop.sandbox.fetch(address, init);
      sent.push(String(new Headers(init?.headers).get('webhook-id')));
      return new Response();
    },
    ...options,
  });
  return { ...shop, sent, url };
}

describe.each(DATABASE_KINDS)(`an operator who comes from release ${release}, on %s`, (kind) => {
  const recorded = readJson<Recorded>(`${kind}/operator.json`, release);
  const galaxy = createGalaxySandbox({ now: restoreSandbox(kind, release).now });
  const restore = async (options: Partial<CheckoutServerOptions> = {}) =>
    openShop(kind, await restoreDatabase(kind, release), { galaxyStore: galaxy.options, ...options });

  test('gets all that the release answered to each recorded call', async () => {
    const shop = await openShop(
      'requests',
      await freshDatabaseUrl(kind),
      readJson('requests/options.json', release),
    );
    await expectSameReplies(shop, readExchanges('operator.json', release));
  });

  test('finds all that the release held of each customer', async () => {
    const { server } = await restore({ ...WEBHOOK, fetch: unreachable });
    const { customers } = readPatterns<Recorded>(`${kind}/operator.json`, release);
    for (const [customerId, record] of Object.entries(customers)) {
      const found = await server.customer({ customerId });
      expect(found, customerId).toMatchObject(record);
      expect(found.events).toMatchObject(recorded.customers[customerId]?.events ?? []);
    }
  });

  test('has the waiting events sent once, and the failed one when they ask', async () => {
    const { server, sandbox, sent } = await restore(WEBHOOK);
    const known = Object.values(recorded.customers).flatMap(({ events }) => events.map(({ id }) => id));
    const old = () => sent.filter((id) => [...known, ...recorded.pendingEventIds].includes(id)).sort();
    sandbox.advanceClock(2 * HOUR);
    await server.runDueWork();
    expect(old()).toEqual(recorded.pendingEventIds.toSorted());
    expect(await server.resend({ failed: true })).toEqual({ resent: 1 });
    await server.runDueWork();
    expect(old()).toEqual([...recorded.pendingEventIds, ...recorded.failedEventIds].sort());
  });

  test('has the waiting jobs done: a late invoice, a receipt, and the end of a gift', async () => {
    const { server, sandbox, holdings } = await restore();
    sandbox.advanceClock(2 * HOUR);
    await server.runDueWork();
    expect((await holdings()).balances).toEqual({ gold: 345 });
    expect((await server.getEntitlements('viewer-4')).entitlements).toHaveProperty('phone_late');

    sandbox.advanceClock(31 * 24 * HOUR);
    await server.runDueWork();
    expect((await server.events({ customerId: 'viewer-2', limit: 1 })).events).toMatchObject([
      { type: 'entitlement.ended', data: { entitlement: 'premium' } },
    ]);
  });

  test('finds old phone purchases by their order numbers, lists the held one, and erases by the new index', async () => {
    const { server, url } = await restore();
    const { galaxyEvents } = await server.customer({ customerId: 'viewer-4' });
    const query = String(galaxyEvents[0]?.data.orderId).toLowerCase();
    expect(JSON.stringify(await server.search({ query }))).toContain('viewer-4');
    const held = (await server.overview()).attention.filter(({ source }) => source === 'galaxy-store');
    expect(held).toMatchObject([{ assign: { operation: 'galaxyAssign' } }]);

    for (const customerId of ['viewer-4', 'viewer-5']) await server.erase({ customerId });
    expect(await storedText(url)).not.toMatch(/viewer-[45]/);
  });

  test('delivers what a beta tester really paid for, and announces no other old phone purchase again', async () => {
    const { server, url } = await restore();
    const before = await server.events({ customerId: 'viewer-4' });
    await server.runDueWork();
    const { events } = await server.events({ customerId: 'viewer-4' });
    const added = events.slice(0, -before.events.length).map(({ type, data }) => `${type} ${data.productId}`);
    expect(added.sort()).toEqual(['purchase.delivered phone_beta', 'purchase.delivered phone_late']);
    expect(await storedText(url)).not.toMatch(/unlisted-item","key":"phone_coins/);
  });

  test('gives no gift twice, and can take one back', async () => {
    const { server } = await restore();
    const customerId = 'viewer-2';
    const again = await server.grant({
      customerId,
      requestId: 'gift-1',
      balance: 'gold',
      amount: 40,
      note: 'For the outage',
    });
    expect(again.balances).toEqual({ gems: 1, gold: 25 });
    const { entitlements } = await server.revoke({ customerId, requestId: 'new', entitlement: 'film' });
    expect(Object.keys(entitlements)).toEqual(['premium']);
  });

  test("does not credit an erased customer's coins again", async () => {
    const { server, reach } = await restore();
    const { customerId, purchaseId } = recorded.erased;
    await expect(server.customer({ customerId })).rejects.toMatchObject({ code: 'invalid-argument' });
    const repeat = galaxy.event('ITEM_PURCHASED', { itemId: 'phone_coins', purchaseId });
    expect((await repeat.send(SERVER_URL, reach)).status).toBe(200);
    await server.runDueWork();
    expect((await server.refresh({ customerId, country: 'US' })).balances.gold ?? 0).toBe(0);
  });
});
