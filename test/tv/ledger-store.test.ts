import { IDBObjectStore } from 'fake-indexeddb';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createTvLedgerStore } from '../../src/tv/ledger-store.js';
import { createRig, gold, settle } from '../support/rig.js';

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** Works on a table behind the library's back. */
async function withTable(name, work, version) {
  const database = await done(indexedDB.open('tizen-checkout', version));
  const result = await work(database.transaction(name, 'readwrite').objectStore(name));
  database.close();
  return result;
}
const dump = (name) => withTable(name, (table) => done(table.getAll()));
const rewrite = (name, pick, change) =>
  withTable(name, async (table) => {
    const key = (await done(table.getAllKeys())).find(pick);
    await done(table.put(change(await done(table.get(key))), key));
  });

function fillDisk(when = () => true) {
  const put = IDBObjectStore.prototype.put;
  const spy = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (value, key) {
    if (when(value)) throw new DOMException('The disk is full', 'QuotaExceededError');
    return put.call(this, value, key);
  });
  onTestFinished(() => spy.mockRestore());
  return () => spy.mockRestore();
}

describe('storage that fails', () => {
  it('applies nothing while the grant cannot be written, says so, and delivers afterwards', async () => {
    const rig = createRig();
    const checkout = await rig.launch();
    const free = fillDisk((record) => record.grant);
    expect(await settle(checkout.buy('coins'))).toMatchObject({
      status: 'pending',
      error: { code: 'storage-unavailable' },
    });
    expect([gold(checkout), rig.calls('invoice/apply')]).toEqual([0, []]);
    free();
    await settle(checkout.sync());
    expect([gold(checkout), rig.sandbox.invoices()[0].applied]).toEqual([100, true]);
  });

  it('keeps all of a long history or none, though it is written in turns', async () => {
    const rig = createRig();
    const last = Array.from({ length: 250 }, () => rig.sandbox.pay('coins')).pop();
    const free = fillDisk((record) => record.invoiceId === last);
    const checkout = await rig.launch();
    expect(checkout.getState().error.code).toBe('storage-unavailable');
    expect(await dump('records')).toEqual([]);
    free();
    await settle(checkout.sync());
    expect([gold(checkout), (await dump('records')).length]).toEqual([25_000, 250]);
  });

  it('asks nobody to pay when it is full', async () => {
    const rig = createRig();
    const checkout = await rig.launch();
    fillDisk();
    expect(await settle(checkout.buy('coins'))).toMatchObject({
      status: 'failed',
      error: { code: 'storage-unavailable' },
    });
    expect(rig.sandbox.invoices()).toEqual([]);
  });

  it('still shows products when there is no IndexedDB or localStorage', async () => {
    const rig = createRig();
    vi.stubGlobal('indexedDB', undefined);
    vi.stubGlobal('localStorage', undefined);
    rig.sandbox.pay('coins');
    const checkout = await rig.launch();
    expect(checkout.getState()).toMatchObject({
      error: { code: 'storage-unavailable' },
      products: { length: 5 },
    });
    expect(rig.calls('invoice/apply')).toEqual([]);
  });
});

describe('damage', () => {
  it.each([
    ['text', () => 'garbage'],
    ['null', () => null],
    ['a wrong field', (entry) => ({ ...entry, endsAt: 'soon' })],
    ['another ID', (entry) => ({ ...entry, invoiceId: 'other' })],
  ])('sets aside a record that became %s, rebuilds it, and keeps the rest', async (_, damage) => {
    const rig = createRig();
    rig.sandbox.pay('coins');
    const film = rig.sandbox.pay('film');
    await settle((await rig.launch()).spend('gold', 30, 'sword'));
    let damaged: unknown;
    await rewrite(
      'records',
      (key) => key[2] === film,
      (entry) => {
        damaged = damage(entry);
        return damaged;
      },
    );

    const checkout = await rig.launch();
    expect([checkout.has('film'), gold(checkout)]).toEqual([true, 70]);
    expect(checkout.getState().problems).toMatchObject([{ code: 'storage-damaged' }]);
    expect((await rig.launch()).getState().problems).toEqual([]);
    expect(await dump('damaged')).toMatchObject([{ value: damaged }]);
  });

  it.each([499, 500, 501, 1000, 1203])(
    'reads all of %i records in turns, past one that ends a turn',
    async (count) => {
      createRig();
      const scope = { appId: '1', zone: 'PRD', customerId: 'viewer' } as const;
      const ids = Array.from({ length: count }, (_, index) => `${10_000 + index}`);
      const spends = ids.map((requestId) => ({ requestId, balance: 'gold', amount: 1, spentAt: 1 }));
      await createTvLedgerStore().update(scope, () => ({ spends }));
      await createTvLedgerStore().update({ ...scope, customerId: 'viewer2' }, () => ({
        spends: [{ ...spends[0], requestId: 'theirs' }],
      }));
      const read = async () => [...(await createTvLedgerStore().read(scope)).spends.keys()];
      expect(await read()).toEqual(ids);

      const damaged = ids[Math.min(499, count - 1)];
      await rewrite(
        'records',
        (key) => key[2] === damaged,
        () => 'garbage',
      );
      expect(await read()).toEqual(ids.filter((id) => id !== damaged));
      expect(await dump('damaged')).toMatchObject([{ value: 'garbage' }]);
    },
  );

  it('loses no balance with a damaged head, or a damaged cache', async () => {
    const rig = createRig();
    rig.sandbox.pay('coins');
    await rig.launch();
    await rewrite(
      'ledgers',
      () => true,
      () => 42,
    );
    for (const key of localStorage.items.keys()) localStorage.setItem(key, '[{"id":');
    expect(gold(await rig.launch())).toBe(100);
    expect(await dump('damaged')).toMatchObject([{ value: 42 }]);
  });
});

describe('formats', () => {
  it.each([
    [
      'ledger',
      () =>
        rewrite(
          'ledgers',
          () => true,
          (head) => ({ ...head, format: 2 }),
        ),
    ],
    ['database', () => withTable('ledgers', () => {}, 2)],
  ])('refuses a %s from a newer version, untouched', async (_, upgrade) => {
    const rig = createRig();
    rig.sandbox.pay('coins');
    await rig.launch();
    await upgrade();
    const stored = () => Promise.all(['ledgers', 'records', 'damaged'].map(dump));
    const before = await stored();
    rig.sandbox.pay('coins');

    const checkout = await rig.launch();
    expect(checkout.getState()).toMatchObject({ status: 'error', error: { code: 'storage-newer' } });
    expect((await settle(checkout.buy('coins'))).error.code).toBe('storage-newer');
    expect(await stored()).toEqual(before);
    expect(rig.sandbox.invoices()[1].applied).toBe(false);
  });

  // Written out by hand, so that it goes on saying what format 1 is when the code changes.
  it('opens format 1 whole', async () => {
    const rig = createRig();
    const opening = indexedDB.open('tizen-checkout', 1);
    opening.onupgradeneeded = () => {
      const scope = '["3201901000000","PRD","viewer-1"]';
      const at = Date.UTC(2026, 11, 1);
      const sale = { title: 'Old', price: '1.5', currency: 'USD' };
      const entry = { ...sale, orderedAt: at, seenAt: at, refunded: false, applied: true };
      opening.result.createObjectStore('damaged', { autoIncrement: true });
      opening.result
        .createObjectStore('ledgers')
        .put({ format: 1, revision: 9, syncedAt: at, stamp: 0.5 }, scope);
      const records = opening.result.createObjectStore('records');
      const credit = { balance: 'gold', amount: 500 };
      records.put({ ...entry, invoiceId: 'A', itemId: 'coins', type: 'consumable', grant: { credit } }, [
        scope,
        'entries',
        'A',
      ]);
      records.put(
        { ...entry, invoiceId: 'B', itemId: 'film', type: 'non-consumable', grant: { entitlement: 'film' } },
        [scope, 'entries', 'B'],
      );
      records.put({ requestId: 'r', balance: 'gold', amount: 20, spentAt: at }, [scope, 'spends', 'r']);
      records.put({ ...sale, orderId: 'o', itemId: 'coins', placedAt: at, outcome: 'paid', invoiceId: 'A' }, [
        scope,
        'orders',
        'o',
      ]);
    };
    (await done(opening)).close();
    const checkout = await rig.launch();
    expect([checkout.has('film'), gold(checkout), checkout.getState().problems]).toEqual([true, 480, []]);
    expect(await settle(checkout.spend('gold', 20, 'r'))).toBe(480);
  });
});
