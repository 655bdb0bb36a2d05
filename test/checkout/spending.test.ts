import { describe, expect, it } from 'vitest';
import { createRig, gold, settle } from '../support/rig.js';

async function withCoins() {
  const rig = createRig();
  const invoiceId = rig.sandbox.pay('coins');
  return { rig, invoiceId, checkout: await rig.launch() };
}

describe('spend', () => {
  it('happens once per requestId, across launches', async () => {
    const { rig, checkout } = await withCoins();
    expect(
      await settle(Promise.all([checkout.spend('gold', 60, 'a'), checkout.spend('gold', 60, 'a')])),
    ).toEqual([40, 40]);
    expect(await settle((await rig.launch()).spend('gold', 60, 'a'))).toBe(40);
  });

  it('refuses a requestId that was another spend', async () => {
    const { checkout } = await withCoins();
    await settle(checkout.spend('gold', 10, 'a'));
    await expect(settle(checkout.spend('gold', 20, 'a'))).rejects.toMatchObject({
      code: 'request-id-reused',
    });
    expect(gold(checkout)).toBe(90);
  });

  it('never overdraws, however many are made at once', async () => {
    const { checkout } = await withCoins();
    const spends = Array.from({ length: 10 }, (_, index) => checkout.spend('gold', 30, `r${index}`));
    const results = await settle(Promise.allSettled(spends));
    expect(results.filter((result) => result.reason?.code === 'insufficient-balance')).toHaveLength(7);
    expect(gold(checkout)).toBe(10);
  });

  it.each([
    [0, 'a'],
    [-5, 'a'],
    [1.5, 'a'],
    [Number.NaN, 'a'],
    ['5', 'a'],
    [5, ''],
    [5, undefined],
    [5, 'a\0'],
  ])('refuses the amount %j with the requestId %j', async (amount, requestId) => {
    const { checkout } = await withCoins();
    await expect(settle(checkout.spend('gold', amount, requestId))).rejects.toMatchObject({
      code: 'invalid-argument',
    });
    expect(gold(checkout)).toBe(100);
  });

  it('waits for the first sync of a first launch', async () => {
    const rig = createRig();
    rig.sandbox.pay('coins');
    expect(await settle(rig.start().spend('gold', 1, 'a'))).toBe(99);
  });

  it('leaves a debt when what was spent is refunded, which the next purchase pays off', async () => {
    const { rig, checkout, invoiceId } = await withCoins();
    await settle(checkout.spend('gold', 70, 'a'));
    rig.sandbox.refund(invoiceId);
    await settle(checkout.sync());
    expect(gold(checkout)).toBe(-70);
    await expect(settle(checkout.spend('gold', 1, 'b'))).rejects.toMatchObject({
      code: 'insufficient-balance',
    });
    await settle(checkout.buy('coins'));
    expect(gold(checkout)).toBe(30);
  });
});
