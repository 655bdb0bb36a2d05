import { sql } from 'kysely';
import Sqlite from 'libsql';
import { expect, onTestFinished, test, vi } from 'vitest';
import { eraseGalaxyData, galaxyEventsOf } from '../../../src/server/sources/galaxy-store/customer-data.js';
import { DATABASE_KINDS, openStore } from '../../support/databases.js';
import { HOUR } from '../../support/rig.js';
import { clock, galaxy, openPhoneShop, until } from './phone-shop.js';

const customersOf = (shop) => shop.heard.purchases.map(({ customerId }) => customerId);
const warningsOf = (shop) => shop.log.filter(({ message }) => message.includes('passThroughParam'));

test.each([
  [undefined, ['1', 'ann'], 1],
  [true, ['1', 'ann'], 0],
  [false, ['ann'], 0],
])(
  'with passThroughIsCustomer %s, purchases go to %j',
  async (passThroughIsCustomer, customers, warnings) => {
    const shop = await openPhoneShop('sqlite', { galaxyStore: { passThroughIsCustomer } });
    await shop.tell(
      galaxy.buy('film', { passThroughParam: '1' }),
      galaxy.buy('film', { passThroughParam: '2', obfuscatedAccountId: 'ann' }),
    );
    expect(customersOf(shop)).toEqual(customers);
    expect(warningsOf(shop)).toHaveLength(warnings);
  },
);

test('turning the fallback off takes no subscription from whoever has it', async () => {
  const before = await openPhoneShop('sqlite');
  const first = galaxy.subscribe('month', { passThroughParam: 'ann' });
  await before.tell(first);
  await before.server.close();
  const galaxyStore = { passThroughIsCustomer: false };
  const shop = await openPhoneShop('sqlite', { databaseUrl: before.databaseUrl, galaxyStore });
  await shop.tell(galaxy.renew(first.purchaseId));
  expect(shop.heard.purchases).toMatchObject([{ customerId: 'ann', refunded: false }]);
});

test('customerOf comes before obfuscatedAccountId, and turns the fallback off', async () => {
  const asked = [];
  async function customerOf(order) {
    asked.push(order);
    return { 'order-1': 'ann' }[order.passThroughParam];
  }
  const shop = await openPhoneShop('sqlite', { galaxyStore: { customerOf } });
  const first = galaxy.subscribe('month', { passThroughParam: 'order-1', obfuscatedAccountId: 'a-hash' });
  await shop.tell(first, galaxy.renew(first.purchaseId));
  await shop.tell(
    galaxy.buy('film', { obfuscatedAccountId: 'bob' }),
    galaxy.buy('film', { passThroughParam: '1' }),
  );
  expect([...new Set(customersOf(shop))]).toEqual(['ann', 'bob']);
  expect(await shop.events({ outcome: 'no-customer' })).toHaveLength(1);
  expect(asked).toHaveLength(3);
  expect(asked[0]).toMatchObject({
    purchaseId: first.purchaseId,
    itemId: 'month',
    orderId: expect.any(String),
  });
});

test.each([
  ['throws', () => JSON.parse('{')],
  ['returns no ID', () => ({ id: 'ann' })],
])('a customerOf that %s credits nobody, and is asked again', async (_, broken) => {
  let answer = broken;
  const shop = await openPhoneShop('sqlite', { galaxyStore: { customerOf: () => answer() } });
  await shop.tell(galaxy.buy('coins', { obfuscatedAccountId: 'a-hash' }));
  await until(() => expect(JSON.stringify(shop.log)).toContain('confirmation postponed'));
  expect(await shop.events()).toMatchObject([{ outcome: 'waiting' }]);
  answer = () => 'ann';
  clock.now += HOUR;
  await until(() => expect(customersOf(shop)).toEqual(['ann']));
});

test.each(DATABASE_KINDS)(
  "on %s, a customer's events are exported and erased, and nobody else's",
  async (kind) => {
    const shop = await openPhoneShop(kind);
    const { database, close } = await openStore(shop.databaseUrl);
    onTestFinished(close);
    const scope = { appId: shop.sandbox.appId, zone: 'PRD', customerId: 'ann_%' } as const;
    const hers = { obfuscatedAccountId: scope.customerId };
    const first = galaxy.subscribe('month', hers);
    await shop.tell(galaxy.buy('film', { passThroughParam: scope.customerId }));
    await shop.server.galaxyStore.assignCustomer(shop.heard.events[0].id, 'bob');
    await shop.tell(first, galaxy.renew(first.purchaseId), galaxy.buy('film', { ...hers, test: true }));
    await shop.tell(galaxy.subscribe('month', { obfuscatedAccountId: 'ann_2' }));

    const exported = await database.query((db) => galaxyEventsOf(db, scope));
    expect(exported.map(({ name }) => name).sort()).toEqual([
      'ARS_RENEWED',
      'ARS_SUBSCRIBED',
      'ITEM_PURCHASED',
    ]);
    await database.transact((trx) => eraseGalaxyData(trx, scope));
    expect(await shop.events()).toMatchObject([
      { id: shop.heard.events[0].id, customerId: 'bob' },
      { customerId: 'ann_2' },
    ]);
    for (const table of ['galaxy_events', 'galaxy_purchases', "checkout_jobs where kind like 'galaxy%'"]) {
      const { rows } = await database.query((db) => sql.raw(`select * from ${table}`).execute(db));
      for (const trace of [scope.customerId, first.purchaseId])
        expect(JSON.stringify(rows)).not.toContain(trace);
    }
  },
);

test("no notification, look-up, repair or erasure reads all of a store's rows", async () => {
  const prepare = vi.spyOn(Sqlite.prototype, 'prepare');
  onTestFinished(() => prepare.mockRestore());
  const shop = await openPhoneShop('sqlite', { backgroundWork: false });
  prepare.mockClear();
  const { server } = shop;
  const hers = { obfuscatedAccountId: 'ann' };
  const plan = galaxy.subscribe('month', hers);
  await shop.tell(plan, galaxy.renew(plan.purchaseId), galaxy.event('NOVEL', hers), galaxy.buy('film'));
  await server.galaxyRead({ purchaseId: plan.purchaseId });
  await server.search({ query: plan.purchaseId });
  await server.overview();
  for (const name of ['refresh', 'customer', 'erase']) await server[name]({ customerId: 'ann' });

  const queries = prepare.mock.calls
    .flat()
    .filter((query) => /galaxy_(events|purchases|lookups)/.test(query));
  const file = new Sqlite(shop.databaseUrl.slice('file:'.length));
  const steps = queries.flatMap((query) =>
    file
      .prepare(`explain query plan ${query}`)
      .all(query.match(/\?/g).map(() => 1))
      .map(({ detail }) => `${detail} for ${query}`),
  );
  file.close();
  const reads = steps.filter((step) => /^(SCAN|SEARCH) (?!\d+ CONSTANT)/.test(step));
  expect(reads.length).toBeGreaterThan(10);
  expect(reads.filter((step) => !/\b(purchase|chain|key|id)=\?/.test(step))).toEqual([]);
});
