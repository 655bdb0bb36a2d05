import { vi } from 'vitest';
import { createGalaxySandbox } from '../../../src/sandbox/node.js';
import { freshDatabaseUrl } from '../../support/databases.js';
import { START } from '../../support/rig.js';
import { openShop, VIEWER } from '../shop.js';

export const BASE = 'http://shop.invalid/pay';
export const MINE = { obfuscatedAccountId: VIEWER };

export const clock = { now: START };
/** One for all tests, as making a key is slow. Its sales share no ID. */
export const galaxy = createGalaxySandbox({ now: () => clock.now });

export const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 25 });

/** A shop with a phone app. `samsung` answers its calls to the Galaxy Store, and nothing uses the network. */
export async function openPhoneShop(kind, { status = true, galaxyStore = {}, ...options } = {}) {
  const credentials = status ? {} : { accessToken: undefined, serviceAccountId: undefined };
  const heard = { events: [], purchases: [], calls: [] };
  const line = { samsung: options.samsung ?? galaxy.fetch, dpi: undefined };
  const shop = await openShop({
    databaseUrl: options.databaseUrl ?? (await freshDatabaseUrl(kind)),
    now: () => clock.now,
    fetch(url, init) {
      if (!url.startsWith(galaxy.options.url)) return line.dpi(url, init);
      heard.calls.push(url);
      return line.samsung(url, init);
    },
    galaxyStore: {
      ...galaxy.options,
      ...credentials,
      onEvent: (event) => heard.events.push(event),
      onPurchase: (purchase) => heard.purchases.push(purchase),
      ...galaxyStore,
    },
    ...options,
  });
  line.dpi = shop.sandbox.fetch;
  const post = async (notification) => (await notification.send(BASE, shop.reach)).status;

  return {
    ...shop,
    heard,
    line,
    post,
    events: shop.server.galaxyStore.events,
    has: (customerId = VIEWER) => shop.server.getEntitlements(customerId),
    entitlementNames: async () =>
      Object.keys((await shop.server.getEntitlements(VIEWER)).entitlements).sort(),
    premium: async () => (await shop.server.getEntitlements(VIEWER)).entitlements.premium,
    /** Sends each in turn, and lets a second go by. */
    async tell(...notifications) {
      for (const notification of notifications) {
        const answer = await post(notification);
        if (answer !== 200) throw new Error(`The server answered ${answer}.`);
      }
      clock.now += 1000;
    },
  };
}
