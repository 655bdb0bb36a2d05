import 'fake-indexeddb/auto';
import { expect, test, vi } from 'vitest';
import { PAYMENT_OUTCOMES } from '../../src/sandbox/index.js';
import { connectDatabase } from '../../src/tv/database.js';
import { buyItem, DAY, setup } from './setup.js';

const HEARD = {
  pay: [['SUCCESS with ID'], 1],
  'no-invoice-id': [['SUCCESS'], 1],
  'listed-late': [['SUCCESS with ID'], 1],
  'double-callback': [['SUCCESS with ID', 'SUCCESS with ID'], 1],
  'lose-result': [['FAILED'], 1],
  'charged-cancel': [['CANCEL'], 1],
  'charged-error': [['error'], 1],
  'charged-no-callback': [[], 1],
  cancel: [['CANCEL'], 0],
  fail: [['FAILED'], 0],
  'fail-short': [['FAIL'], 0],
  error: [['error'], 0],
  throw: [['threw'], 0],
  'false-success': [['SUCCESS'], 0],
  'no-callback': [[], 0],
};

test.each(Object.keys(PAYMENT_OUTCOMES))('the outcome %s is played once', async (outcome) => {
  const { sandbox } = setup();
  const heard = [];
  const hear = ({ payResult, payDetail }) =>
    heard.push(payResult + (JSON.parse(payDetail).InvoiceID ? ' with ID' : ''));
  sandbox.nextPayment(outcome);
  try {
    buyItem(sandbox, {}, 'PRD', hear, () => heard.push('error'));
  } catch {
    heard.push('threw');
  }
  await new Promise(setImmediate);
  expect([heard, sandbox.invoices().length]).toEqual(HEARD[outcome]);
  expect(await new Promise((resolve) => buyItem(sandbox, {}, 'PRD', resolve))).toMatchObject({
    payResult: 'SUCCESS',
  });
});

test("a late invoice is listed by the sandbox's clock", async () => {
  const { sandbox, history } = setup();
  sandbox.nextPayment('listed-late', { ms: 5000 });
  await new Promise((resolve) => buyItem(sandbox, {}, 'PRD', resolve));
  sandbox.advanceClock(4999);
  expect((await history()).TotalCount).toBe(0);
  sandbox.advanceClock(1);
  expect((await history()).TotalCount).toBe(1);
});

test("a wrong TV clock leaves DPI's alone", async () => {
  const { sandbox, row } = setup();
  sandbox.setTvClockError(-DAY);
  sandbox.pay('coins_100');
  expect(sandbox.tvNow()).toBe(Date.UTC(2026, 0, 30, 12));
  expect((await row()).OrderTime).toBe('20260131120000');
});

test('full storage reads but keeps no write, and unavailable storage does neither', async () => {
  const { sandbox } = setup();
  const earlier = setup().sandbox;
  earlier.install(globalThis);
  earlier.setStorage('unavailable');
  sandbox.install(globalThis);
  const transact = connectDatabase();
  const write = (value) => transact((transaction) => transaction.objectStore('records').put(value, 'key'));
  const seen = vi.fn();
  const read = () =>
    transact((transaction, then) => then(transaction.objectStore('records').get('key'), seen));

  await write('first');
  sandbox.setStorage('full');
  await expect(write('second')).rejects.toMatchObject({ cause: { name: 'QuotaExceededError' } });
  await read();
  sandbox.setStorage('unavailable');
  await expect(read()).rejects.toMatchObject({ code: 'storage-unavailable' });
  await expect(read()).rejects.toMatchObject({ code: 'storage-unavailable' });
  sandbox.setStorage('working');
  await write('third');
  await read();
  expect(seen.mock.calls).toEqual([['first'], ['third']]);
});
