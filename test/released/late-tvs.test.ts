import { SignJWT } from 'jose';
import { describe, expect, test } from 'vitest';
import { DATABASE_KINDS, freshDatabaseUrl } from '../support/databases.js';
import { expectSameReplies, readExchanges } from './exchanges.js';
import { HOUR, RELEASES, settings } from './fixtures.js';
import { openServer } from './server.js';
import { newStorage, releasedLibrary, unreachable } from './tv.js';

describe.each(RELEASES)('a TV of release %s', (release) => {
  const exchanges = readExchanges('exchanges.json', release);
  const released = releasedLibrary(release);

  describe.each(DATABASE_KINDS)("today's server on %s", (kind) => {
    test('answers each recorded request with all that the release answered', async () => {
      await expectSameReplies(
        await openServer('requests', await freshDatabaseUrl(kind), { release }),
        exchanges,
      );
    });

    test('lets the released library buy every type, spend, cancel and sync', async () => {
      const shop = await openServer('requests', await freshDatabaseUrl(kind), { release });
      const tv = await shop.launch(released, newStorage());
      expect(tv.getState()).toMatchObject({ status: 'ready', stale: false, problems: [] });

      for (const id of ['coins', 'film', 'pass', 'month', 'dune_rent', 'reef_buy']) {
        expect(await tv.buy(id), id).toMatchObject({ status: 'delivered' });
      }
      shop.sandbox.nextPayment('cancel');
      expect(await tv.buy('sports')).toMatchObject({ status: 'cancelled' });
      shop.sandbox.nextPayment('fail');
      expect(await tv.buy('sports')).toMatchObject({ status: 'failed' });
      expect(await tv.spend('gold', 30, 'once')).toBe(70);
      expect(await tv.spend('gold', 30, 'once')).toBe(70);
      await expect(tv.spend('gold', 71, 'more')).rejects.toMatchObject({ code: 'insufficient-balance' });
      await tv.cancelSubscription('month');

      shop.sandbox.refund(String(tv.getState().entitlements.film?.invoiceId));
      shop.sandbox.advanceClock(25 * HOUR);
      const { entitlements, balances, error, problems } = await tv.sync();
      expect({ balances, error, problems }).toEqual({ balances: { gold: 70 }, problems: [] });
      expect(Object.keys(entitlements).sort()).toEqual(['dune', 'premium', 'reef_buy']);
      expect(entitlements.premium?.subscription).toMatchObject({ renews: false });
      expect(await shop.holdings()).toMatchObject({ entitlements, balances });
    });
  });

  test("the released library rides out an outage at DPI or the server on today's last reply", async () => {
    const shop = await openServer('requests', await freshDatabaseUrl('sqlite'), { release });
    const storage = newStorage();
    const tv = await shop.launch(released, storage);
    await tv.buy('film');
    const lastKnown = { status: 'ready', stale: true, entitlements: { film: { productId: 'film' } } };

    shop.sandbox.injectFault({ call: '*', fault: 'network-error', times: Infinity });
    expect(await tv.sync()).toMatchObject({ ...lastKnown, error: { code: 'network', retryable: true } });
    tv.dispose();
    expect((await shop.launch(released, storage, { fetch: unreachable })).getState()).toMatchObject(
      lastKnown,
    );
  });

  test('the released library signs in with a login token, and understands a refusal', async () => {
    const auth = { mode: 'jwt', issuer: 'login', audience: 'tv', secret: 's'.repeat(32) } as const;
    const shop = await openServer('requests', await freshDatabaseUrl('sqlite'), { release, auth });
    let token = await new SignJWT({ sub: settings.customerId, iss: auth.issuer, aud: auth.audience })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime(new Date(shop.sandbox.now() + HOUR))
      .sign(new TextEncoder().encode(auth.secret));
    const tv = await shop.launch(released, newStorage(), { getToken: () => token });
    expect(await tv.buy('film')).toMatchObject({ status: 'delivered' });
    token = 'expired';
    expect((await tv.sync()).error).toMatchObject({ code: 'unauthorized' });
  });

  test("a TV's browser is allowed each recorded request", async () => {
    const { reach } = await openServer('requests', await freshDatabaseUrl('sqlite'), { release });
    const requests = new Map(exchanges.map(({ request }) => [request.path, request]));
    expect(requests.size).toBe(7);
    // An app that runs from a file has this origin.
    const origin = { Origin: 'null' };
    for (const [path, request] of requests) {
      const preflight = await reach(path, {
        method: 'OPTIONS',
        headers: {
          ...origin,
          'Access-Control-Request-Method': 'POST',
          'Access-Control-Request-Headers': 'authorization,content-type',
        },
      });
      const allowed = preflight.headers.get('Access-Control-Allow-Headers')?.toLowerCase().split(/, */);
      expect(allowed, path).toEqual(expect.arrayContaining(['authorization', 'content-type']));
      const reply = await reach(path, { ...request, headers: { ...request.headers, ...origin } });
      for (const { headers } of [preflight, reply]) {
        expect(headers.get('Access-Control-Allow-Origin'), path).toBe('*');
      }
    }
  });
});
