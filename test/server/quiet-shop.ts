import { freshDatabaseUrl } from '../support/databases.js';
import { START } from '../support/rig.js';
import { openShop, VIEWER } from './shop.js';

export const ADMIN_KEY = 'a-key-of-thirty-two-characters-or-more';

/** A shop whose clock stands still, and which does background work only as `pass` moves it. */
export async function openQuietShop({ kind = 'sqlite', ...options } = {}, sandboxOptions = {}) {
  const events = [];
  const shop = await openShop(
    {
      databaseUrl: options.databaseUrl ?? (await freshDatabaseUrl(kind)),
      backgroundWork: false,
      refreshRate: 10_000,
      adminKey: ADMIN_KEY,
      onEvent: (event) => events.push(event),
      ...options,
    },
    { now: () => START, ...sandboxOptions },
  );
  const { sandbox, server } = shop;
  return Object.assign(shop, {
    events,
    async pass(ms, step = ms) {
      await server.runDueWork();
      for (let left = ms; left > 0; left -= step) {
        sandbox.advanceClock(Math.min(step, left));
        await server.runDueWork();
      }
    },
    /** Pays, syncs as the viewer's TV, and resolves to the invoice's ID. */
    async buy(itemId, customerId = VIEWER) {
      const invoiceId = sandbox.pay(itemId, customerId);
      await shop.call('sync', { customerId });
      return invoiceId;
    },
    names: async (customerId = VIEWER) =>
      Object.keys((await server.getEntitlements(customerId)).entitlements).sort(),
    gold: async (customerId = VIEWER) => (await server.getEntitlements(customerId)).balances.gold,
    /** The types of the events since the last call. */
    async news() {
      await server.runDueWork();
      return events
        .splice(0)
        .sort((a, b) => a.data.sequence - b.data.sequence)
        .map(({ type }) => type);
    },
    async admin(name, body = {}, key = ADMIN_KEY) {
      const init = {
        method: 'POST',
        headers: { Authorization: `Bearer ${key}` },
        body: JSON.stringify(body),
      };
      const reply = await server.app.request(`/v1/admin/${name}`, init);
      return { status: reply.status, ...(await reply.json()) };
    },
  });
}
