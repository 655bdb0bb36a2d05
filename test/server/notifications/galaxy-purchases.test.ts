import { describe, expect, test } from 'vitest';
import { DATABASE_KINDS } from '../../support/databases.js';
import { VIEWER } from '../shop.js';
import { clock, galaxy, MINE, openPhoneShop, until } from './phone-shop.js';

const editing = (change) => async (url, init) =>
  Response.json({ ...(await (await galaxy.fetch(url, init)).json()), ...change });

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test("a phone's purchase is owned on the TV, which will not sell it again", async () => {
    const shop = await openPhoneShop(kind);
    await shop.tell(galaxy.buy('film', { ...MINE, title: 'Ein Film', price: '8.990', currency: 'EUR' }));
    const tv = await shop.launch();
    expect(tv.getState().entitlements.film).toMatchObject({ source: 'galaxy-store', title: 'Ein Film' });
    expect(tv.getState().history).toMatchObject([{ price: '8.990', currency: 'EUR', status: 'delivered' }]);
    expect((await tv.buy('film')).error.code).toBe('already-owned');
    expect(shop.calls('invoice/apply')).toEqual([]);
  });

  test('a TV that has not synced since does not sell it either', async () => {
    const shop = await openPhoneShop(kind);
    const tv = await shop.launch();
    await shop.tell(galaxy.buy('film', MINE));
    expect(await tv.buy('film')).toMatchObject({ status: 'failed', error: { code: 'already-owned' } });
    expect([tv.has('film'), shop.calls('buyItem')]).toEqual([true, []]);
  });

  test('coins are credited once, however the event is repeated, and a refund takes them back', async () => {
    const shop = await openPhoneShop(kind);
    const bought = galaxy.buy('coins', MINE);
    await Promise.all([bought, bought, bought].map(shop.post));
    clock.now += 5000;
    await shop.tell(galaxy.event('ITEM_PURCHASED', shop.heard.events[0].data));
    await until(async () => expect((await shop.has()).balances).toEqual({ gold: 100 }));
    expect(shop.heard.events).toHaveLength(1);

    await shop.tell(galaxy.refund(bought.purchaseId), bought);
    expect((await shop.has()).balances).toEqual({ gold: 0 });
    expect(shop.heard.purchases).toMatchObject([
      { customerId: VIEWER, itemId: 'coins', purchaseId: bought.purchaseId, refunded: false },
      { refunded: true },
    ]);
  });

  test('a refund that comes before its purchase wins, even over a receipt that says success', async () => {
    const shop = await openPhoneShop(kind, { samsung: editing({ status: 'success' }) });
    const bought = galaxy.buy('film', MINE);
    await shop.tell(galaxy.refund(bought.purchaseId), bought);
    expect(shop.heard.purchases).toMatchObject([{ refunded: true }]);
    expect((await shop.has()).entitlements).toEqual({});
  });

  test.each([
    [{ status: 'fail', errorCode: 9135 }, 'refused'],
    [{ packageName: 'com.example.other' }, 'refused'],
    [{ packageName: undefined }, 'refused'],
    [{ itemId: 'coins' }, 'refused'],
    [{ status: 'cancel' }, 'applied'],
    [{ mode: 'TEST' }, 'test'],
    [{ status: 'fail', errorCode: 1000 }, 'waiting'],
    [{ padding: 'x'.repeat(70_000) }, 'waiting'],
  ])('receipt %# grants nothing', async (change, outcome) => {
    const shop = await openPhoneShop(kind, { samsung: editing(change) });
    await shop.tell(galaxy.buy('film', MINE));
    expect(await shop.events()).toMatchObject([{ outcome }]);
    expect((await shop.has()).entitlements).toEqual({});
  });

  test.each([
    ['PRD', ['premium']],
    ['DEV', ['film', 'premium']],
  ])("in %s, a test and a beta tester's real payment grant %j", async (zone, names) => {
    const shop = await openPhoneShop(kind, { zone });
    await shop.tell(
      galaxy.buy('film', { ...MINE, test: true }),
      galaxy.subscribe('month', { ...MINE, beta: true }),
    );
    expect(Object.keys((await shop.has()).entitlements).sort()).toEqual(names);
  });

  test('the customer is obfuscatedAccountId, else passThroughParam', async () => {
    const shop = await openPhoneShop(kind);
    await shop.tell(
      galaxy.buy('film', { obfuscatedAccountId: 'ann', passThroughParam: 'nonce' }),
      galaxy.buy('film', { passThroughParam: "o'brien" }),
    );
    expect(shop.heard.purchases.map(({ customerId }) => customerId)).toEqual(['ann', "o'brien"]);
  });

  test('an event with no customer is kept until the operator assigns one, who can correct that', async () => {
    const shop = await openPhoneShop(kind);
    const { assignCustomer } = shop.server.galaxyStore;
    await shop.tell(galaxy.buy('film', MINE), galaxy.buy('coins'), galaxy.event('TEST'));
    const [orphan, ...others] = await shop.events({ outcome: 'no-customer' });
    expect([orphan.data.itemId, others]).toEqual(['coins', []]);

    await assignCustomer(orphan.id, 'ann');
    await assignCustomer(orphan.id, 'ann');
    expect((await shop.has('ann')).balances).toEqual({ gold: 100 });
    await assignCustomer(orphan.id, 'bob');
    expect([(await shop.has('ann')).balances, (await shop.has('bob')).balances]).toEqual([
      { gold: 0 },
      { gold: 100 },
    ]);
    expect(await shop.events({ purchaseId: orphan.purchaseId })).toMatchObject([{ customerId: 'bob' }]);

    const [other] = await shop.events({ offset: 2, limit: 1 });
    for (const args of [
      [other.id, 'ann'],
      ['none', 'ann'],
      [orphan.id, ''],
    ]) {
      await expect(assignCustomer(...args)).rejects.toMatchObject({ code: 'invalid-argument' });
    }
  });

  test('unknown events and fields are kept, and deleting the order history takes nothing', async () => {
    const shop = await openPhoneShop(kind);
    const data = { purchaseId: 'a\0b', novel: ['\ud800'] };
    await shop.tell(
      galaxy.buy('film', MINE),
      galaxy.event('ORDER_HISTORY_DELETED', { count: 1 }),
      galaxy.event('constructor', data),
      galaxy.event('ITEM_PURCHASED', null),
      galaxy.event('ITEM_PURCHASED', data),
    );
    expect((await shop.events()).slice(1)).toMatchObject([
      { name: 'ORDER_HISTORY_DELETED', outcome: 'recorded' },
      { name: 'constructor', data, outcome: 'recorded' },
      { outcome: 'recorded' },
      { data, outcome: 'refused' },
    ]);
    expect((await shop.has()).entitlements).toHaveProperty('film');
  });

  test('hooks run after the commit, and one that throws or hangs loses nothing', async () => {
    let seen: unknown;
    const shop = await openPhoneShop(kind, {
      galaxyStore: {
        onEvent: () => new Promise(() => {}),
        async onPurchase() {
          seen = (await shop.has()).balances;
          throw new Error('The hook broke.');
        },
      },
    });
    await shop.tell(galaxy.buy('coins', MINE));
    await until(() => expect(shop.log.map(({ message }) => message)).toContain('hook failed'));
    expect([seen, (await shop.has()).balances]).toEqual([{ gold: 100 }, { gold: 100 }]);
  });

  test('a receipt with no title or price still gives the TV an entry that it can read', async () => {
    const shop = await openPhoneShop(kind, {
      samsung: editing({ currencyCode: null, purchaseDate: 'soon' }),
    });
    await shop.tell(galaxy.buy('film', MINE));
    expect((await shop.launch()).getState().history).toMatchObject([
      { title: 'film', price: '', currency: '' },
    ]);
  });
});
