import { IDBFactory, IDBKeyRange } from 'fake-indexeddb';
import { describe, expect, it, onTestFinished } from 'vitest';
import { balancesOf, recordSpend } from '../../src/checkout/ledger/balances.js';
import { EMPTY_LEDGER } from '../../src/checkout/ledger/ledger.js';
import { createTvLedgerStore } from '../../src/tv/ledger-store.js';
import { DATABASE_KINDS, freshDatabaseUrl, openStore } from '../support/databases.js';

const SCOPE = { appId: '1', zone: 'PRD', customerId: 'ann' };
const sale = { itemId: 'coins', title: 'Coins \0 \ud83d "\'; --', price: '0.90', currency: 'USD' };
const entry = (invoiceId) => ({
  ...sale,
  invoiceId,
  type: 'consumable',
  orderedAt: 1,
  seenAt: 2,
  refunded: false,
  applied: false,
  grant: { credit: { balance: 'gold', amount: 100 } },
});

/** Two handles on one empty store, as two tabs or two server instances have. */
async function openTwice(kind) {
  if (kind === 'tv') {
    Object.assign(globalThis, { indexedDB: new IDBFactory(), IDBKeyRange });
    return [createTvLedgerStore(), createTvLedgerStore()];
  }
  const url = await freshDatabaseUrl(kind);
  const handles = [await openStore(url), await openStore(url)];
  onTestFinished(() => Promise.all(handles.map((handle) => handle.close())));
  return handles.map((handle) => handle.store);
}

describe.each(['tv', ...DATABASE_KINDS])('the ledger on %s', (kind) => {
  it('gives back every kind of record whole, to another handle', async () => {
    const [first, second] = await openTwice(kind);
    expect(await second.read(SCOPE)).toEqual(EMPTY_LEDGER);
    const written = await first.update(SCOPE, () => ({
      syncedAt: 1_800_000_000_123,
      entries: [entry('A')],
      spends: [{ requestId: '__proto__', balance: 'gold', amount: 1, spentAt: 3 }],
      orders: [{ ...sale, orderId: 'o', placedAt: 4, outcome: 'open' }],
    }));
    expect(written).toMatchObject({ revision: 1, syncedAt: 1_800_000_000_123 });
    expect(await second.read(SCOPE)).toEqual({ ...written, spends: expect.any(Map) });
    expect(await second.update(SCOPE, () => ({}), '__proto__')).toEqual({ ...written, revision: 2 });
    expect(written.entries.get('A')).toEqual(entry('A'));
  });

  it('holds an invoice once, however often it is written', async () => {
    const [first, second] = await openTwice(kind);
    await first.update(SCOPE, () => ({ entries: [entry('A'), entry('A')] }));
    await second.update(SCOPE, () => ({ entries: [{ ...entry('A'), applied: true }] }));
    expect([...(await first.read(SCOPE)).entries.values()]).toEqual([{ ...entry('A'), applied: true }]);
  });

  it("writes nothing when a change throws, and passes on the change's own error", async () => {
    const [store] = await openTwice(kind);
    const overdraw = (ledger) =>
      recordSpend(ledger, { requestId: 'r', balance: 'gold', amount: 1, spentAt: 1 });
    await expect(store.update(SCOPE, overdraw)).rejects.toMatchObject({ code: 'insufficient-balance' });
    expect(await store.read(SCOPE)).toEqual(EMPTY_LEDGER);
  });

  it('lets writers on two handles see one another', async () => {
    const stores = await openTwice(kind);
    await stores[0].update(SCOPE, () => ({ entries: [entry('A')] }));
    const results = await Promise.allSettled(
      Array.from({ length: 20 }, (_, index) =>
        stores[index % 2].update(SCOPE, (ledger) =>
          recordSpend(ledger, { requestId: `${index}`, balance: 'gold', amount: 30, spentAt: 1 }),
        ),
      ),
    );
    expect(results.filter(({ status }) => status === 'fulfilled')).toHaveLength(3);
    expect(balancesOf(await stores[1].read(SCOPE)).get('gold')).toBe(10);
  });

  it('shares nothing between scopes that look alike', async () => {
    const [store] = await openTwice(kind);
    await store.update(SCOPE, () => ({ entries: [entry('A')] }));
    for (const other of [
      { appId: '11' },
      { zone: 'DEV' },
      { customerId: 'Ann' },
      { customerId: 'an' },
      { customerId: 'ann ' },
      { customerId: 'a%' },
    ]) {
      expect(await store.read({ ...SCOPE, ...other })).toEqual(EMPTY_LEDGER);
    }
  });
});
