import { describe, expect, test, vi } from 'vitest';
import { createCheckout } from '../../src/index.js';
import { createGalaxySandbox, createWalletSandbox } from '../../src/sandbox/node.js';
import { DATABASE_KINDS } from '../support/databases.js';
import { expectToCarryOn } from './carry-on.js';
import { HOUR, RELEASES, readJson, reportedFor, restoreSandbox, settings } from './fixtures.js';
import { openServer, restoreDatabase, SERVER_URL } from './server.js';
import { newStorage, releasedLibrary, restoreStorage, unreachable } from './tv.js';

const DATABASES = RELEASES.flatMap((release) => DATABASE_KINDS.map((kind) => [release, kind] as const));

describe.each(DATABASES)("release %s's %s database", (release, kind) => {
  const reported = reportedFor(kind, release);
  const [subscribed] = reported.galaxyEvents;
  const { cardId, refId } = reported.card;
  const writtenAt = restoreSandbox(kind, release).now();
  const now = (): number => writtenAt + HOUR;
  // New keys, for the same package and partner.
  const galaxy = createGalaxySandbox({ now });
  const wallet = createWalletSandbox({ now });
  const receivers = { galaxyStore: galaxy.options, wallet: wallet.options };

  test('gives what the release reported with Samsung out of reach, and again after a restart', async () => {
    const url = await restoreDatabase(kind, release);
    for (const _start of [1, 2]) {
      const shop = await openServer(kind, url, {
        release,
        ...receivers,
        fetch: unreachable,
        backgroundWork: false,
      });
      const holdings = await shop.holdings();
      expect(holdings).toMatchObject(reported.holdings);
      expect(Object.keys(holdings.entitlements).sort()).toEqual(Object.keys(reported.tv.entitlements).sort());
      const headers = { Authorization: `Bearer ${settings.customerId}` };
      expect(await (await shop.reach('/v1/entitlements', { headers })).json()).toMatchObject(
        reported.holdings,
      );
      expect(await shop.server.galaxyStore?.events()).toMatchObject(reported.galaxyEvents);
      expect(await shop.server.wallet?.cardState(cardId, refId)).toMatchObject(reported.card);

      const tv = await shop.launch(createCheckout, newStorage());
      const { products: _, ...purchases } = reported.tv;
      expect(tv.getState()).toMatchObject(purchases);
      tv.dispose();
      await shop.close();
    }
  });

  test('holds every field of the invoices and orders that the release last sent to its TV', async () => {
    const { appId, customerId } = settings;
    const cache = readJson<Record<string, string>>(`${kind}/local-storage.json`, release);
    const sent = cache[`tizen-checkout:1:${appId}:statement:${appId}:PRD:${customerId}`];
    // `appNames` is what the TV itself keeps beside the statement.
    const { revision, appNames: _, ...records } = JSON.parse(String(sent));
    const shop = await openServer(kind, await restoreDatabase(kind, release), {
      release,
      fetch: unreachable,
    });
    const body = JSON.stringify({ appId, customerId, zone: 'PRD', country: 'US' });
    const { statement } = await (await shop.reach('/v1/sync', { method: 'POST', body })).json();
    expect(statement).toMatchObject(records);
    expect(statement.revision).toBeGreaterThanOrEqual(revision);
  });

  test.each([
    ["today's", createCheckout],
    ['the released', releasedLibrary(release)],
  ])('carries on with %s library, on the TV that used it', async (_, library) => {
    const url = await restoreDatabase(kind, release);
    const shop = await openServer(kind, url, { release });
    const tv = await shop.launch(library, await restoreStorage(kind, release));
    await expectToCarryOn(tv, shop.sandbox, kind, release);

    const { balances, entitlements } = tv.getState();
    tv.dispose();
    await shop.close();
    const restarted = await openServer(kind, url, { release, now: shop.sandbox.now });
    expect(await restarted.holdings()).toMatchObject({ balances, entitlements });
  });

  test("takes the next renewal of the release's Galaxy Store subscription", async () => {
    const firstPurchaseId = String(subscribed.purchaseId);
    const endsAt = Date.UTC(2027, 0, 4, 12, 11);
    const replies = readJson<Record<string, object>>(`${kind}/galaxy-store.json`, release);
    const shop = await openServer(kind, await restoreDatabase(kind, release), {
      release,
      ...receivers,
      now,
      // The recorded receipt and status, a month on.
      async fetch(url) {
        const reply = replies[String(url).replace('renewal-1', firstPurchaseId)];
        return Response.json({ ...reply, subscriptionEndDate: '2027-01-04 12:11:00 GMT' });
      },
    });
    const renewal = galaxy.event('ARS_RENEWED', {
      itemId: 'phone_month',
      firstPurchaseId,
      renewedPurchaseId: 'renewal-1',
      validUntil: endsAt / 1000,
    });
    expect((await renewal.send(SERVER_URL, shop.reach)).status).toBe(200);
    await vi.waitFor(
      async () => expect((await shop.holdings()).entitlements.music).toMatchObject({ endsAt }),
      { timeout: 30_000 },
    );
    expect(await shop.server.galaxyStore?.events({ purchaseId: firstPurchaseId })).toMatchObject([
      subscribed,
      { name: 'ARS_RENEWED', customerId: settings.customerId },
    ]);
  });

  test("takes a later state of the release's Wallet card", async () => {
    const shop = await openServer(kind, await restoreDatabase(kind, release), {
      release,
      wallet: wallet.options,
      now,
    });
    const deleted = wallet.cardState({ cardId, refId, event: 'DELETED' });
    expect((await deleted.send(SERVER_URL, shop.reach)).status).toBe(200);
    expect(await shop.server.wallet?.cardState(cardId, refId)).toMatchObject({ event: 'DELETED' });
  });
});
