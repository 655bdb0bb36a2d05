import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readWholeLedger } from '../../src/server/core/ledger/read.js';
import { DATABASE_KINDS, freshDatabaseUrl, openStore } from '../support/databases.js';

const scope = { appId: '1', zone: 'PRD', customerId: 'viewer' } as const;
const spend = (requestId: string) => ({ requestId, balance: 'gold', amount: 1, spentAt: 1 });

const readWhole = async ({ database }) => (await database.query((db) => readWholeLedger(db, scope))).ledger;

async function connect(url: string) {
  const opened = await openStore(url);
  onTestFinished(opened.close);
  return opened;
}

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('instances that start and write together shut each other out', async () => {
    const url = await freshDatabaseUrl(kind);
    const instances = await Promise.all([1, 2, 3, 4].map(() => connect(url)));
    await Promise.all(
      Array.from({ length: 60 }, (_, turn) =>
        instances[turn % 4].store.update(scope, (ledger) => ({
          spends: [spend(`${ledger.spent.get('gold') ?? 0}`)],
        })),
      ),
    );
    const { revision, spends } = await readWhole(instances[0]);
    expect(revision).toBe(60);
    expect([...spends.keys()]).toEqual(Array.from({ length: 60 }, (_, turn) => `${turn}`));
  });

  test('any text, and fields that it has never heard of, come back as they went in', async () => {
    const { store } = await connect(await freshDatabaseUrl(kind));
    const long = Array.from({ length: 3000 }, (_, index) => String.fromCharCode(0x4e00 + index)).join('');
    const ids = ['a\0b', 'a\0c', '\ud800', '\udc00', '\\ud800', "'; --", '"],', '😀', long, `${long}!`];
    const entries = ids.map((id) => ({ invoiceId: id, title: id, later: { nested: [id] } }));
    for (const customerId of ids) await store.update({ ...scope, customerId }, () => ({ entries }));
    for (const customerId of ids) {
      const ledger = await store.read({ ...scope, customerId });
      expect([ledger.revision, [...ledger.entries.values()]]).toEqual([1, entries]);
    }
  });

  test('a large change with a record named twice is kept whole, and one that throws not at all', async () => {
    const { store, database } = await connect(await freshDatabaseUrl(kind));
    const spends = Array.from({ length: 8000 }, (_, index) => spend(`${index}`));
    const syncedAt = 1_800_000_000_001;
    const written = await store.update(scope, () => ({ syncedAt, spends: [spend('0'), ...spends] }));
    await expect(store.update(scope, () => JSON.parse('{'))).rejects.toThrow();
    expect(await readWhole({ database })).toEqual(written);
  });

  test('a change loads only the spend that it names, and counts those that release 0.1.0 wrote', async () => {
    const { store, database } = await connect(await freshDatabaseUrl(kind));
    await store.update(scope, () => ({ spends: [spend('a'), spend('b')] }));
    // An instance of that release, still running during an upgrade, knows nothing of the totals.
    await database.transact(async (trx) => {
      const record = JSON.stringify(spend('c'));
      await sql`insert into checkout_records values ('1/PRD/viewer', 'spends', 'c', 2, ${record})`.execute(
        trx,
      );
      await sql`update checkout_ledgers set revision = revision + 1`.execute(trx);
    });
    await store.update(scope, () => ({ spends: [spend('d')] }));
    const { spends, spent } = await store.update(scope, () => ({}), 'b');
    expect([[...spends.keys()], spent.get('gold')]).toEqual([['b'], 4]);
    expect((await store.read(scope)).spends.size).toBe(0);
    expect([...(await readWhole({ database })).spends.keys()]).toEqual(['a', 'b', 'c', 'd']);
  });

  test('a schema from a newer release is refused, and left as it is', async () => {
    const { url, database } = await connect(await freshDatabaseUrl(kind));
    await database.query((db) => sql`update checkout_migrations set name = 'later-' || name`.execute(db));
    const steps = () => database.query((db) => sql`select name from checkout_migrations`.execute(db));
    const before = await steps();
    await expect(openStore(url)).rejects.toMatchObject({ code: 'storage-newer' });
    expect(await steps()).toEqual(before);
  });

  test('a damaged record stops its ledger rather than being skipped', async () => {
    const { store, database } = await connect(await freshDatabaseUrl(kind));
    await store.update(scope, () => ({ spends: [spend('one')] }));
    await database.query((db) => sql`update checkout_records set record = '{'`.execute(db));
    await expect(store.update(scope, () => ({}), 'one')).rejects.toMatchObject({ code: 'storage-damaged' });
  });
});
