import { expect, test, vi } from 'vitest';
import { createSandbox, DEMO_CATALOG } from '../../src/sandbox/index.js';
import { DAY, setup } from './setup.js';

function memoryStorage(value: string | null = null) {
  return {
    getItem: () => value,
    setItem: vi.fn((_key: string, next: string) => {
      value = next;
    }),
  };
}

test('state survives in storage, and a burst of changes is one write', async () => {
  const storage = memoryStorage();
  const first = setup({ storage });
  const id = first.sandbox.pay('coins_100');
  first.sandbox.advanceClock(DAY);
  first.sandbox.setCountry('DE');
  first.sandbox.setCatalog(DEMO_CATALOG.slice(0, 1));
  await Promise.resolve();
  expect(storage.setItem).toHaveBeenCalledTimes(1);
  await first.act('invoice/apply', id);

  const { sandbox } = setup({ storage });
  expect(sandbox.invoices()).toMatchObject([{ invoiceId: id, applied: true }]);
  expect(sandbox.status()).toMatchObject({ country: 'DE', clockOffset: DAY });
  expect(sandbox.catalog()).toHaveLength(1);

  sandbox.reset();
  expect(sandbox.status()).toEqual(createSandbox().status());
  expect(sandbox.invoices()).toEqual([]);
  expect(sandbox.pay('coins_100')).not.toBe(id);
});

test.each(['{', 'null', '{"format":1}'])('starts afresh from the stored text %s', (text) => {
  expect(createSandbox({ storage: memoryStorage(text) }).status().account).toBe('viewer-1');
});

test('goes on in memory when storage is full, and says so', async () => {
  const storage = memoryStorage();
  storage.setItem.mockImplementation(() => {
    throw new Error('full');
  });
  const { sandbox, history } = setup({ storage });
  sandbox.pay('coins_100');
  expect((await history()).TotalCount).toBe(1);
  expect(sandbox.log[1]).toMatchObject({ ok: false, summary: expect.stringContaining('full') });
});

test('tells subscribers until they stop', () => {
  const { sandbox } = setup();
  const names: string[] = [];
  const stop = sandbox.subscribe(({ name }) => names.push(name));
  sandbox.refund(sandbox.pay('coins_100', 'other'));
  stop();
  sandbox.pay('coins_500');
  expect(names).toEqual(['pay', 'refund']);
  expect(sandbox.invoices('other')).toMatchObject([{ itemId: 'coins_100', refunded: true }]);
});

test('a control given bad input names the mistake', () => {
  const { sandbox } = setup();
  expect(() => sandbox.pay('nothing')).toThrow(/no product "nothing"/);
  expect(() => sandbox.refund('X')).toThrow(/no invoice "X"/);
  expect(() => sandbox.renew(sandbox.pay('coins_100'))).toThrow(/not a subscription/);
  expect(() => sandbox.advanceClock(Number.NaN)).toThrow(/milliseconds/);
  expect(() => sandbox.setCountry('de')).toThrow(/two capitals/);
  expect(() => sandbox.nextPayment('maybe')).toThrow(/lose-result/);
  sandbox.setAccount(null);
  expect(() => sandbox.pay('coins_100')).toThrow(/Nobody is signed in/);
});

const good = { id: 'a', title: 'A', type: 'consumable', price: '1' };
test.each([
  [[{ ...good, price: '1,99' }], /a needs a "price"/],
  [[{ ...good, type: 'gift' }], /"type"/],
  [[{ ...good, type: 'subscription' }], /"cycle"/],
  [[{ ...good, type: 'limited-period' }], /"periodMinutes"/],
  [[{ ...good, type: 'subscription', cycle: { unit: 'constructor', every: 1 } }], /"cycle"/],
  [[{ ...good, type: 'subscription', cycle: { unit: 'day', every: 1, trialDays: 'a week' } }], /"trialDays"/],
  [[good, good], /"id" of its own/],
  [[null], /number 1 needs an "id"/],
])('refuses the catalog %j and keeps the old one', (catalog, message) => {
  const { sandbox } = setup();
  expect(() => sandbox.setCatalog(catalog)).toThrow(message);
  expect(sandbox.catalog()).toEqual(DEMO_CATALOG);
});
