import { expect, test } from 'vitest';
import { gold } from '../support/rig.js';
import { newStorage, openShop } from './shop.js';

/** A TV that bought and spent before there was a server. */
async function formerTv(shop, packs: number, spent: number) {
  const storage = newStorage();
  const tv = await shop.launchStandalone(storage);
  for (let count = 0; count < packs; count++) await tv.buy('coins');
  await tv.spend('gold', spent, 'before');
  tv.dispose();
  return storage;
}

const claimOf = (invoiceIds, amount) => ({ invoiceIds, balances: [['gold', amount]] });
const idsOf = (shop) => shop.sandbox.invoices().map(({ invoiceId }) => invoiceId);

test('nothing is carried over unless the seller opts in', async () => {
  const shop = await openShop();
  expect(gold(await shop.launch({}, await formerTv(shop, 1, 30)))).toBe(0);
  expect((await shop.call('carry-over', claimOf(idsOf(shop), 70))).statement.balances).toEqual([]);
});

test("each TV's balance is carried over once, and its own ledger is left as it was", async () => {
  const shop = await openShop({ carryOverBalances: true });
  const lounge = await formerTv(shop, 2, 130);
  const bedroom = await formerTv(shop, 1, 10);

  const tv = await shop.launch({}, lounge);
  expect(gold(tv)).toBe(70);
  await tv.spend('gold', 50, 'after');
  expect(gold(await shop.launch({}, lounge))).toBe(20);
  expect(gold(await shop.launch({}, bedroom))).toBe(110);
  expect((await shop.call('carry-over', claimOf(idsOf(shop), 300))).statement.balances).toEqual([
    ['gold', 110],
  ]);
  expect(gold(await shop.launchStandalone(lounge))).toBe(70);
});

test("a claim gets no more than the customer's own applied invoices gave, however often it is made", async () => {
  const shop = await openShop({ carryOverBalances: true });
  await formerTv(shop, 1, 1);
  const [own] = idsOf(shop);
  const claim = claimOf([own, own, 'made-up'], 1_000_000);
  const stranger = { customerId: 'viewer-2' };
  await Promise.all([shop.call('sync'), shop.call('sync', stranger)]);
  expect((await shop.call('carry-over', { ...claim, ...stranger })).statement.balances).toEqual([]);
  for (const reply of await Promise.all([1, 2, 3].map(() => shop.call('carry-over', claim)))) {
    expect(reply.statement.balances).toEqual([['gold', 100]]);
  }
});

test.each(['before', 'after'])('a refund %s the move takes its credit back, as on the TV', async (when) => {
  const shop = await openShop({ carryOverBalances: true });
  const storage = await formerTv(shop, 2, 30);
  if (when === 'after') await shop.launch({}, storage);
  shop.sandbox.refund(idsOf(shop)[0]);
  expect(gold(await shop.launch({}, storage))).toBe(70);
});

test('an invoice that the TV credited and the server then delivered counts once', async () => {
  const shop = await openShop({ carryOverBalances: true });
  const storage = await formerTv(shop, 2, 30);
  shop.sandbox.unapply(idsOf(shop)[1]);
  expect(gold(await shop.launch({}, storage))).toBe(170);
});
