import { expect, it } from 'vitest';
import { CheckoutError } from '../../src/base/error.js';
import { createEngine } from '../../src/checkout/engine/engine.js';
import { memoryStore } from '../model/machine.js';
import { START } from '../support/rig.js';

const CUSTOMER = { customerId: 'ann', country: 'US', zone: 'PRD' };
const INVOICES = 2500;

/** A TV's engine over a history of delivered top-ups, after one that is not delivered yet. */
function openEngine(failingWrite?: number) {
  const rowOf = (_, index) => ({
    ...{
      invoiceId: `I${index}`,
      itemId: 'coins',
      type: 'consumable',
      title: '',
      price: '1',
      currency: 'USD',
    },
    ...{ orderedAt: START, refunded: false, applied: index > 0 },
  });
  const rows = Array.from({ length: INVOICES }, rowOf);
  const dpi = {
    listInvoices: async () => ({ rows: rows.map((row) => ({ ...row })), problems: [], time: START }),
    verify: async () => {},
    apply: async () => void Object.assign(rows[0], { applied: true }),
  };
  const store = memoryStore();
  const writes = [];
  const update = (scope, change) =>
    store.update(scope, (ledger) => {
      const changes = change(ledger);
      if (writes.push(changes) === failingWrite)
        throw new CheckoutError('storage-unavailable', 'The disk failed.');
      return changes;
    });
  const tvClock = { correct() {}, isChecked: () => true };
  const engine = createEngine({
    appId: '1',
    dpi: () => dpi,
    store: { ...store, update },
    now: () => START,
    tvClock,
  });
  return { writes, sync: (onChange?) => engine.sync(CUSTOMER, { resting: [], onChange }) };
}

it('records a long history in slices, and shows it and calls it read only when it is whole', async () => {
  const { writes, sync } = openEngine();
  const shown = new Set();
  const { statement } = await sync(({ entries }) => shown.add(entries.length));
  const sizes = writes.slice(0, 4).map(({ entries, syncedAt }) => [entries.length, syncedAt]);
  expect(sizes).toEqual([
    [1000, undefined],
    [1000, undefined],
    [499, undefined],
    [1, START],
  ]);
  expect([[...shown], statement.balances]).toEqual([[INVOICES], [['coins', 1]]]);

  writes.length = 0;
  await sync();
  expect(writes).toMatchObject([{ entries: [] }]);
});

it('loses nothing when a slice cannot be written', async () => {
  const { statement } = await openEngine(2).sync();
  expect([statement.entries.length, statement.balances]).toEqual([INVOICES, [['coins', 1]]]);
});
