import { describe, expect, it, vi } from 'vitest';
import { outsideEntries, readOutsidePlans } from '../../src/checkout/ledger/outside-plans.js';
import { CATALOG, createRig, DAY, drain, elapse, offer, PRODUCTS, START, settle } from '../support/rig.js';
import { answersOf, openTvs } from './modes.js';

const products = {
  ...PRODUCTS,
  pass: { entitlement: ['premium', 'extra'] },
  sports: { entitlement: 'sports' },
};
const catalog = [...CATALOG, { ...CATALOG[3], id: 'sports', title: 'Sports' }];
const PLAN = {
  id: 'w1',
  entitlements: ['premium'],
  billedBy: 'flix.example',
  renews: true,
  endsAt: START + 30 * DAY,
};
const codes = (checkout) => checkout.getState().problems.map(({ code }) => code);
const failure = async (buying) => (await buying).error?.code;

describe.each(['http', 'server'])('outsidePlans over %s', (mode) => {
  async function open() {
    const tvs = await openTvs(mode, { products, catalog });
    const { web } = tvs.sandbox;
    return { ...tvs, web, options: { outsidePlans: () => web.outsidePlans() } };
  }

  it('lets a web subscriber in, never having said no, and names who bills them', async () => {
    const { start, web, options, calls } = await open();
    web.subscribe({ entitlements: ['premium'] });
    const checkout = start(options);
    const answers = answersOf(checkout, 'premium');
    const { subscriptions, entitlements, history } = await checkout.sync();
    expect(answers).toEqual([undefined, true]);
    const billed = { source: 'outside', billedBy: 'web.example' };
    expect(subscriptions).toMatchObject([
      { ...billed, cancellable: false, manageUrl: web.plans()[0].manageUrl },
    ]);
    expect([entitlements.premium, history[0]]).toMatchObject([billed, billed]);
    await expect(checkout.cancelSubscription(subscriptions[0].productId)).rejects.toMatchObject({
      code: 'unknown-subscription',
    });
    expect(calls('subscription/cancel')).toEqual([]);
  });

  it('asks again before the sheet, and sells no plan or pass that shares an entitlement', async () => {
    const { launch, web, options, sandbox } = await open();
    const checkout = await launch(options);
    web.subscribe({ entitlements: ['premium'] });
    for (const id of ['month', 'year', 'pass']) expect(await failure(checkout.buy(id))).toBe('already-owned');
    expect(sandbox.invoices()).toEqual([]);
    for (const id of ['sports', 'film']) expect((await checkout.buy(id)).status).toBe('delivered');
  });

  it('sells again once a cancelled plan has run out', async () => {
    const { launch, web, options, sandbox } = await open();
    web.cancel(web.subscribe({ entitlements: ['premium'] }));
    const checkout = await launch(options);
    expect([checkout.has('premium'), await failure(checkout.buy('month'))]).toEqual([true, 'already-owned']);
    sandbox.advanceClock(32 * DAY);
    expect((await checkout.buy('month')).status).toBe('delivered');
  });

  it('keeps the last answer while the API is down, also after a relaunch, and sells only what no plan covers', async () => {
    const { launch, web, options } = await open();
    web.subscribe({ entitlements: ['premium'] });
    await launch(options);
    web.setFault('down');
    const checkout = await launch(options);
    expect([checkout.has('premium'), checkout.getState().status]).toEqual([true, 'ready']);
    expect(codes(checkout)).toEqual(['outside-plans-unavailable']);
    expect(await failure(checkout.buy('sports'))).toBe('outside-plans-unavailable');
    for (const id of ['coins', 'film']) expect((await checkout.buy(id)).status).toBe('delivered');
    web.setFault(null);
    expect((await checkout.buy('sports')).status).toBe('delivered');
    expect(codes(checkout)).toEqual([]);
  });

  it('reports a second bill and cancels nothing, until the viewer does', async () => {
    const { launch, web, options, calls } = await open();
    const checkout = await launch(options);
    const { invoiceId } = await checkout.buy('month');
    web.subscribe({ entitlements: ['premium', 'extra'] });
    const { subscriptions } = await checkout.sync();
    expect(codes(checkout)).toEqual(['overlapping-plans']);
    expect(subscriptions.find(({ billedBy }) => billedBy).overlaps).toEqual([invoiceId]);
    expect(calls('subscription/cancel')).toEqual([]);
    await checkout.cancelSubscription('month');
    expect(codes(checkout)).toEqual([]);
  });

  it('cancels one of two plans of one product', async () => {
    const { launch, sandbox } = await open();
    const [kept, invoiceId] = [sandbox.pay('month'), sandbox.pay('month')];
    const checkout = await launch();
    expect(codes(checkout)).toEqual(['overlapping-plans']);
    await checkout.cancelSubscription('month', { invoiceId });
    const renewing = checkout.getState().subscriptions.filter(({ renews }) => renews);
    expect([renewing.map((plan) => plan.invoiceId), codes(checkout)]).toEqual([[kept], []]);
  });
});

describe("the seller's API", () => {
  it('holds up no Samsung purchase when it hangs, and is asked again without calling Samsung', async () => {
    const rig = createRig();
    rig.sandbox.pay('film');
    const outsidePlans = vi.fn(() => new Promise(() => {}));
    const checkout = rig.start({ outsidePlans });
    await drain();
    expect([checkout.has('film'), checkout.has('premium')]).toEqual([true, undefined]);
    await elapse(10_000, 2000);
    expect([checkout.has('premium'), offer(checkout, 'month').outsidePlansError.retryable]).toEqual([
      false,
      true,
    ]);
    const lists = rig.calls('invoice/list').length;
    outsidePlans.mockImplementation(async () => [PLAN]);
    await elapse(6000, 2000);
    expect([checkout.has('premium'), rig.calls('invoice/list').length]).toEqual([true, lists]);
  });

  it('gives a renewing plan three days of grace while it cannot be reached', async () => {
    const rig = createRig();
    await rig.launch({ outsidePlans: () => [PLAN] });
    const down = { outsidePlans: () => Promise.reject(new Error('503')) };
    rig.sandbox.advanceClock(32 * DAY);
    expect((await rig.launch(down)).getState().entitlements.premium.inGrace).toBe(true);
    rig.sandbox.advanceClock(2 * DAY);
    const checkout = await rig.launch(down);
    expect(checkout.has('premium')).toBe(false);
    expect(await failure(settle(checkout.buy('month')))).toBe('outside-plans-unavailable');
  });

  it('keeps a plan off sale past its grace while it says that it renews, for up to 60 days', async () => {
    const rig = createRig();
    const checkout = await rig.launch({ outsidePlans: () => [PLAN] });
    for (const days of [34, 55]) {
      rig.sandbox.advanceClock(days * DAY);
      expect([await failure(settle(checkout.buy('month'))), checkout.has('premium')]).toEqual([
        'purchase-pending',
        false,
      ]);
    }
    expect(rig.sandbox.invoices()).toEqual([]);
    rig.sandbox.advanceClock(2 * DAY);
    expect((await settle(checkout.buy('month'))).status).toBe('delivered');
  });

  it('shows no paywall to a subscriber who was away while their plan renewed', async () => {
    const rig = createRig();
    await rig.launch({ outsidePlans: () => [PLAN] });
    rig.sandbox.advanceClock(40 * DAY);
    const slowly = () =>
      new Promise((answer) => setTimeout(answer, 2000, [{ ...PLAN, endsAt: START + 60 * DAY }]));
    const answers = answersOf(rig.start({ outsidePlans: slowly }), 'premium');
    await elapse(3000, 1000);
    expect(answers).toEqual([undefined, true]);
  });

  it.each([
    ['for good', { renews: false, endsAt: undefined }],
    ['renewing with no date', { endsAt: null }],
  ])('can give a plan %s, which runs until it is no longer listed', async (_name, terms) => {
    const rig = createRig();
    let plans = [{ ...PLAN, ...terms }];
    const checkout = await rig.launch({ outsidePlans: () => plans });
    rig.sandbox.advanceClock(900 * DAY);
    expect([checkout.has('premium'), await failure(settle(checkout.buy('month')))]).toEqual([
      true,
      'already-owned',
    ]);
    plans = [];
    await settle(checkout.sync());
    expect(checkout.has('premium')).toBe(false);
  });

  it('counts for a viewer with no Samsung account', async () => {
    const rig = createRig();
    rig.sandbox.setAccount(null);
    expect((await rig.launch({ outsidePlans: () => [PLAN] })).has('premium')).toBe(true);
  });

  it("is not asked while nobody is signed in to the app's own login", async () => {
    const outsidePlans = vi.fn(() => [PLAN]);
    const checkout = await createRig().launch({ outsidePlans, customerId: () => null });
    expect([checkout.has('premium'), outsidePlans.mock.calls]).toEqual([false, []]);
  });

  it("never gives one user's answer to another, whenever the user changes", async () => {
    const rig = createRig();
    let user = 'ann';
    const calls = [];
    const outsidePlans = () => new Promise((answer, fail) => calls.push({ answer, fail }));
    const checkout = rig.start({ outsidePlans, customerId: () => user });
    await drain();
    // The call was made for Ann, and the API read Bob's token.
    user = 'bob';
    calls.shift().answer([PLAN]);
    await drain();
    calls.shift().fail(new Error('503'));
    await drain();
    expect(checkout.has('premium')).toBe(false);
    user = 'ann';
    const down = () => Promise.reject(new Error('503'));
    expect((await rig.launch({ outsidePlans: down, customerId: () => user })).has('premium')).toBe(false);
  });

  it('has a malformed plan named, with the others counted and what it may cover off sale', async () => {
    const rig = createRig({ catalog });
    const plans = [
      { ...PLAN, endsAt: '2027-02-01' },
      { ...PLAN, id: 'w2', entitlements: ['news'] },
    ];
    const checkout = await rig.launch({ products, outsidePlans: () => plans });
    expect(checkout.getState().problems[0].message).toBe(
      'outsidePlans()[0].endsAt must be milliseconds since 1970.',
    );
    expect([checkout.has('news'), checkout.has('premium')]).toEqual([true, false]);
    expect(await failure(settle(checkout.buy('month')))).toBe('invalid-outside-plan');
    expect((await settle(checkout.buy('sports'))).status).toBe('delivered');
  });

  it.each([undefined, { plans: [] }, '[]'])('is not believed when it gives %j', async (answer) => {
    const rig = createRig();
    await rig.launch({ outsidePlans: () => [PLAN] });
    const checkout = await rig.launch({ outsidePlans: () => answer });
    expect([checkout.has('premium'), codes(checkout)]).toEqual([true, ['invalid-outside-plan']]);
  });
});

describe('reading a list of plans', () => {
  it.each([
    ['id', 7],
    ['id', ' '],
    ['entitlements', 'premium'],
    ['entitlements', []],
    ['entitlements', ['a\0']],
    ['billedBy', undefined],
    ['renews', 'true'],
    ['endsAt', START / 1000],
    ['endsAt', Number.NaN],
    ['endsAt', 0],
    ['endsAt', new Date(START)],
  ])('refuses a plan whose %s is %j', (field, value) => {
    const { plans, problems } = readOutsidePlans(
      [
        { ...PLAN, id: 'good' },
        { ...PLAN, [field]: value },
      ],
      'plans',
    );
    expect(plans.map(({ id }) => id)).toEqual(['good']);
    expect(problems.map(({ message }) => message.split(' ')[0])).toEqual([`plans[1].${field}`]);
  });

  it.each([
    ['title', 5],
    ['manageUrl', 'javascript:alert(1)'],
  ])('keeps a plan without its wrong %s', (field, value) => {
    const { plans, problems } = readOutsidePlans([{ ...PLAN, [field]: value }], 'plans');
    expect([plans, problems.length]).toEqual([[PLAN], 1]);
  });

  it('refuses a repeated ID, and what is no object', () => {
    const { plans, problems } = readOutsidePlans([PLAN, PLAN, null], 'plans');
    expect([plans.length, problems.map(({ message }) => message.split(' ')[0])]).toEqual([
      1,
      ['plans[1].id', 'plans[2]'],
    ]);
  });

  it("ends only the store's own missing plans, and leaves one that could not be read", () => {
    const write = (list, store, known = []) =>
      outsideEntries(readOutsidePlans(list, 'plans'), { source: 'outside', store }, known, START);
    const known = [...write([PLAN, { ...PLAN, id: 'w2' }], 'web'), ...write([PLAN], 'apple')];
    expect(new Set(known.map(({ invoiceId }) => invoiceId)).size).toBe(3);
    expect(write([{ id: 'w2' }], 'web', known)).toMatchObject([
      { outside: { store: 'web', id: 'w1' }, ended: true },
    ]);
  });
});
