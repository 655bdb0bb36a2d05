import { describe, expect, it, vi } from 'vitest';
import {
  CATALOG,
  createRig,
  DAY,
  drain,
  elapse,
  gold,
  MINUTE,
  offer,
  settle,
  statuses,
} from '../support/rig.js';

async function about(outcome) {
  const rig = createRig();
  const checkout = await rig.launch();
  rig.sandbox.nextPayment(outcome);
  return { rig, checkout };
}

describe('payResult is a hint', () => {
  it.each(['pay', 'no-invoice-id', 'double-callback', 'lose-result', 'charged-cancel', 'charged-error'])(
    'delivers once after %s',
    async (outcome) => {
      const { rig, checkout } = await about(outcome);
      expect((await settle(checkout.buy('coins'))).status).toBe('delivered');
      await elapse(MINUTE, 5000);
      expect([gold(checkout), rig.calls('invoice/apply').length]).toEqual([100, 1]);
    },
  );

  it.each([
    ['cancel', 'cancelled'],
    ['fail', 'failed'],
    ['fail-short', 'failed'],
    ['error', 'failed'],
    ['throw', 'failed'],
  ])('looks at the list after %s, delivers nothing, and sells again', async (outcome, status) => {
    const { rig, checkout } = await about(outcome);
    expect((await settle(checkout.buy('coins'))).status).toBe(status);
    expect([gold(checkout), rig.calls('invoice/list').length]).toEqual([0, 3]);
    expect((await settle(checkout.buy('coins'))).status).toBe('delivered');
  });

  it('does not take an earlier purchase for the one that was cancelled', async () => {
    const { rig, checkout } = await about('lose-result');
    await settle(checkout.buy('coins'));
    rig.sandbox.nextPayment('cancel');
    expect((await settle(checkout.buy('coins'))).status).toBe('cancelled');
  });

  it('finds by itself a charge that was reported as failed and listed late', async () => {
    const { rig, checkout } = await about('fail');
    await settle(checkout.buy('coins'));
    rig.sandbox.pay('coins');
    await elapse(5000);
    expect(gold(checkout)).toBe(100);
  });
});

describe('SUCCESS with no invoice listed', () => {
  it('is pending, takes no second payment even after a launch, and delivers by itself', async () => {
    const { rig, checkout: first } = await about('listed-late');
    expect((await settle(first.buy('month'))).status).toBe('pending');
    const checkout = await rig.launch();
    expect(statuses(checkout)).toEqual(['pending']);
    expect([offer(checkout, 'month').pending, offer(checkout, 'year').pending]).toEqual([true, true]);
    expect(await settle(checkout.buy('month'))).toMatchObject({
      status: 'pending',
      error: { code: 'purchase-pending' },
    });
    expect(rig.sandbox.invoices()).toHaveLength(1);

    await elapse(3 * MINUTE, 4000);
    expect([checkout.has('premium'), statuses(checkout)]).toEqual([true, ['delivered']]);
  });

  it('gives nothing for a false one, and sells again after a day', async () => {
    const { rig, checkout } = await about('false-success');
    expect((await settle(checkout.buy('coins'))).status).toBe('pending');
    rig.sandbox.advanceClock(DAY);
    expect([gold(checkout), offer(checkout, 'coins').pending, statuses(checkout)]).toEqual([0, false, []]);
  });
});

describe('a sheet that does not call back', () => {
  it('is given up after five minutes, and its charge is delivered', async () => {
    const { checkout } = await about('charged-no-callback');
    const result = checkout.buy('coins');
    await elapse(5 * MINUTE, MINUTE);
    expect([(await result).status, gold(checkout), checkout.getState().payment]).toEqual([
      'delivered',
      100,
      undefined,
    ]);
  });

  it('can be given up sooner, and a late answer is still acted on', async () => {
    const { rig, checkout } = await about('pay');
    const { billing } = rig.sandbox.webapis;
    const stuck = vi.spyOn(billing, 'buyItem').mockImplementationOnce(() => {});
    const result = checkout.buy('coins');
    await drain();
    checkout.stopWaitingForPayment();
    expect(await settle(result)).toMatchObject({ status: 'pending', error: { code: 'payment-unconfirmed' } });
    expect(offer(checkout, 'coins').pending).toBe(false);

    billing.buyItem(...stuck.mock.calls[0]);
    await elapse(250);
    expect(gold(checkout)).toBe(100);
  });
});

it('charges the new price on the try after a price has changed', async () => {
  const { rig, checkout } = await about('pay');
  rig.sandbox.setCatalog([{ ...CATALOG[0], price: '1.49' }]);
  expect((await settle(checkout.buy('coins'))).status).toBe('failed');
  expect((await settle(checkout.buy('coins'))).status).toBe('delivered');
  expect(rig.sandbox.invoices()).toMatchObject([{ price: '1.49' }]);
});

it('opens one sheet however many buys overlap', async () => {
  const { rig, checkout } = await about('pay');
  const results = await settle(Promise.all(['coins', 'coins', 'film'].map((id) => checkout.buy(id))));
  expect(results.map((result) => result.error?.code)).toEqual([
    undefined,
    'payment-in-progress',
    'payment-in-progress',
  ]);
  expect(rig.sandbox.invoices()).toHaveLength(1);
});

it("delivers although the seller's listener throws", async () => {
  const { checkout } = await about('pay');
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  checkout.subscribe(() => {
    throw new Error('a fault in drawing');
  });
  expect((await settle(checkout.buy('coins'))).status).toBe('delivered');
  expect(logged).toHaveBeenCalled();
  logged.mockRestore();
});
