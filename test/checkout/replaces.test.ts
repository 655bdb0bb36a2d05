import { describe, expect, it, vi } from 'vitest';
import { CATALOG, createRig, DAY, drain, elapse, offer, PRODUCTS, settle } from '../support/rig.js';
import { openTvs } from './modes.js';

const products = { ...PRODUCTS, year: { entitlement: 'premium', replaces: ['month'] } };
const renewing = (checkout) =>
  checkout
    .getState()
    .subscriptions.filter(({ renews }) => renews)
    .map(({ productId }) => productId);
const codes = (checkout) => checkout.getState().problems.map(({ code }) => code);

describe.each(['http', 'server'])('a plan that replaces another, over %s', (mode) => {
  async function subscribed() {
    const tvs = await openTvs(mode, { products });
    const old = tvs.sandbox.pay('month');
    return { ...tvs, old, checkout: await tvs.launch() };
  }

  it('is sold beside it, and cancels it once delivered, with no word of a second bill', async () => {
    const { checkout, old, calls } = await subscribed();
    expect(offer(checkout, 'year')).toMatchObject({
      owned: false,
      blockedBy: undefined,
      plansReplaced: [{ invoiceId: old }],
    });
    const heard = new Set();
    checkout.subscribe(({ problems }) => problems.map(({ code }) => heard.add(code)));
    expect((await checkout.buy('year')).status).toBe('delivered');
    await checkout.sync();
    expect([renewing(checkout), calls('subscription/cancel').length, [...heard]]).toEqual([['year'], 1, []]);
    expect((await checkout.buy('month')).error.code).toBe('already-owned');
  });

  it.each(['cancel', 'fail'])('cancels nothing when the payment ends in "%s"', async (outcome) => {
    const { checkout, sandbox, calls } = await subscribed();
    sandbox.nextPayment(outcome);
    await checkout.buy('year');
    expect([renewing(checkout), calls('subscription/cancel')]).toEqual([['month'], []]);
  });

  it('keeps trying to cancel, also after a relaunch', async () => {
    const { checkout, sandbox, launch, old } = await subscribed();
    sandbox.injectFault({ call: 'subscription/cancel', fault: 'refuse', times: Infinity });
    expect((await checkout.buy('year')).status).toBe('delivered');
    expect(codes(checkout)).toEqual(['dpi-refused']);
    const plan = checkout.getState().subscriptions.find(({ invoiceId }) => invoiceId === old);
    expect(plan).toMatchObject({ replaced: true, mayCharge: true });
    sandbox.clearFaults();
    expect(renewing(await launch())).toEqual(['year']);
  });

  it('cancels nothing for a plan that was not ordered in its place', async () => {
    const { checkout, sandbox, calls } = await subscribed();
    sandbox.pay('year');
    await checkout.sync();
    expect([codes(checkout), calls('subscription/cancel')]).toEqual([['overlapping-plans'], []]);
  });

  it('shows confirm every plan that would be cancelled, as it now stands', async () => {
    const { checkout, sandbox } = await subscribed();
    sandbox.pay('month');
    const confirm = vi.fn(() => false);
    await checkout.buy('year', { confirm });
    expect([confirm.mock.calls[0][0].plansReplaced.length, sandbox.invoices().length]).toEqual([2, 2]);
  });
});

describe('on a TV with no server', () => {
  it('cancels after a power cut during the sheet, though the TV was off for a week', async () => {
    const rig = createRig();
    rig.sandbox.pay('month');
    rig.sandbox.webapis.billing.buyItem = () => void rig.sandbox.pay('year');
    (await rig.launch({ products })).buy('year');
    await drain();
    expect(rig.sandbox.invoices()).toHaveLength(2);
    rig.sandbox.advanceClock(7 * DAY);
    expect(renewing(await rig.launch({ products }))).toEqual(['year']);
  });

  it('tries a failed cancellation again by itself', async () => {
    const rig = createRig();
    rig.sandbox.pay('month');
    const checkout = await rig.launch({ products });
    rig.sandbox.injectFault({ call: 'subscription/cancel', fault: 'network-error', times: 2 });
    await settle(checkout.buy('year'));
    expect(renewing(checkout)).toHaveLength(2);
    await elapse(14_000, 2000);
    expect(renewing(checkout)).toEqual(['year']);
  });

  it('never replaces a plan that somebody else bills', async () => {
    const rig = createRig();
    rig.sandbox.pay('month');
    rig.sandbox.web.subscribe({ entitlements: ['premium'] });
    const checkout = await rig.launch({ products, outsidePlans: () => rig.sandbox.web.outsidePlans() });
    expect((await settle(checkout.buy('year'))).error.code).toBe('already-owned');
  });

  it('refuses a replaces that is no list of other products, and reports one on what is no plan', async () => {
    const rig = createRig();
    for (const replaces of ['month', ['year'], [1]]) {
      expect(() => rig.start({ products: { year: { replaces } } })).toThrow('products.year.replaces');
    }
    expect(codes(await rig.launch({ products: { film: { replaces: ['month'] } } }))).toEqual([
      'invalid-settings',
    ]);
  });
});

it('tells a free trial from paid time', async () => {
  const rig = createRig({ catalog: [{ ...CATALOG[3], cycle: { unit: 'month', every: 1, trialDays: 7 } }] });
  const checkout = await rig.launch();
  await settle(checkout.buy('month'));
  const ends = ({ subscriptions, entitlements, history }) =>
    [subscriptions[0], entitlements.premium, history[0]].map(({ trialEndsAt }) => trialEndsAt);
  expect(ends(checkout.getState())).toEqual(Array(3).fill(checkout.getState().subscriptions[0].endsAt));
  rig.sandbox.advanceClock(8 * DAY);
  expect(ends(await settle(checkout.sync()))).toEqual([undefined, undefined, undefined]);
});
