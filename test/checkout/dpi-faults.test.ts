import { describe, expect, it } from 'vitest';
import { FAULTS } from '../../src/sandbox/index.js';
import { createRig, elapse, gold, MINUTE, offer, settle, statuses } from '../support/rig.js';

const always = (call, fault) => ({ call, fault, times: Infinity });

function unapplied(itemId, ...faults) {
  const rig = createRig();
  rig.sandbox.pay(itemId);
  for (const fault of faults) rig.sandbox.injectFault(fault);
  return rig;
}

describe('apply', () => {
  it('is tried three times, further and further apart, and then rests', async () => {
    const rig = unapplied('pass', always('invoice/apply', 'network-error'));
    const checkout = await rig.launch();
    await elapse(10 * MINUTE, 10_000);
    await settle(checkout.buy('month'));
    const times = rig.calls('invoice/apply').map((call) => call.at);
    expect(times.map((time) => time - times[0])).toEqual([0, 500, 2000]);
    expect([checkout.has('pass'), offer(checkout, 'pass').pending]).toEqual([false, true]);
  });

  it('keeps its other tries when the list that would settle it fails too', async () => {
    const rig = unapplied('pass', { call: 'invoice/apply', fault: 'network-error' });
    const stop = rig.sandbox.subscribe(({ name }) => {
      if (name !== 'invoice/apply') return;
      stop();
      rig.sandbox.injectFault({ call: 'invoice/list', fault: 'network-error' });
    });
    const checkout = await rig.launch();
    expect([checkout.has('pass'), checkout.getState().problems, rig.sandbox.faults()]).toEqual([
      true,
      [],
      [],
    ]);
  });

  it.each([
    ['reconnect', (rig) => [false, true].map((online) => rig.sandbox.setOnline(online))],
    ['resume', (rig) => rig.resume()],
    ['relaunch', (rig) => rig.launch()],
    ['restore', (_, checkout) => settle(checkout.sync())],
  ])('is tried again on %s, with no second grant', async (_, wake) => {
    const rig = unapplied('coins', { call: 'invoice/apply', fault: 'refuse', times: 3 });
    const checkout = await rig.launch();
    expect([gold(checkout), rig.sandbox.invoices()[0].applied]).toEqual([100, false]);
    await wake(rig, checkout);
    await elapse(0);
    expect(rig.sandbox.invoices()[0].applied).toBe(true);
    expect(gold(await rig.launch())).toBe(100);
  });

  it.each(['succeeds', 'refused', 'restarts-period'])(
    'is settled by the list when its reply is lost (a second %s)',
    async (secondApply) => {
      const rig = unapplied('pass', { call: 'invoice/apply', fault: 'lost-reply' });
      rig.sandbox.setAssumptions({ secondApply });
      const checkout = await rig.launch();
      expect([checkout.has('pass'), checkout.getState().problems]).toEqual([true, []]);
      expect(rig.calls('invoice/apply')).toHaveLength(1);
    },
  );
});

describe('verify', () => {
  it.each(['refuse', 'other-invoice', 'hang'])(
    'leaves an invoice visibly pending on %s, and holds up no other',
    async (fault) => {
      const rig = unapplied('coins', { call: 'invoice/verify', fault });
      rig.sandbox.pay('film');
      const checkout = await rig.launch();
      expect([gold(checkout), checkout.has('film'), statuses(checkout)]).toEqual([
        0,
        true,
        ['delivered', 'pending'],
      ]);
      expect([checkout.getState().problems.length, rig.sandbox.invoices()[0].applied]).toEqual([1, false]);
      await elapse(5000);
      expect(gold(checkout)).toBe(100);
    },
  );

  it.each(['other-words', 'missing'])('is not judged by a CPResult that is %s', async (verifyResult) => {
    const rig = unapplied('coins');
    rig.sandbox.setAssumptions({ verifyResult });
    expect(gold(await rig.launch())).toBe(100);
  });
});

describe('a list that cannot be used', () => {
  it.each([
    ['network-error', 'network'],
    ['hang', 'timeout'],
    ['refuse', 'dpi-refused'],
    ['html-error', 'http-status'],
    ['html-page', 'bad-response'],
    ['cut-off-json', 'bad-response'],
    ['bad-check-value', 'bad-check-value'],
    ['endless-pages', 'too-many-pages'],
    ['huge-body', 'response-too-large'],
  ])('%s gives %s within 10 s, and changes nothing', async (fault, code) => {
    const rig = unapplied('film');
    const checkout = await rig.launch();
    const before = checkout.getState();
    rig.sandbox.refund(rig.sandbox.invoices()[0].invoiceId);
    rig.sandbox.pay('coins');
    rig.sandbox.injectFault(always('*', fault));
    const startedAt = Date.now();
    const after = await settle(checkout.sync());
    expect(Date.now() - startedAt).toBeLessThanOrEqual(10_000);
    expect(after).toEqual({ ...before, stale: true, error: expect.objectContaining({ code }) });
  });

  it('is tried again by itself', async () => {
    const rig = unapplied('coins', { call: '*', fault: 'html-error', times: 2 });
    const checkout = await rig.launch();
    expect(checkout.getState().status).toBe('error');
    await elapse(4000);
    expect([checkout.getState().status, gold(checkout)]).toEqual(['ready', 100]);
  });
});

describe.each(['http', 'webapis'])('over %s', (transport) => {
  const oddities = Object.keys(FAULTS).filter((name) => FAULTS[name].kind === 'oddity');
  it.each(oddities)('%s gives the right result', async (fault) => {
    const rig = createRig();
    rig.sandbox.injectFault(always('*', fault));
    const checkout = await rig.launch({ transport });
    for (const id of ['coins', 'film', 'pass', 'month']) await settle(checkout.buy(id));
    const { error, products, entitlements } = checkout.getState();
    expect([error, products.length, gold(checkout)]).toEqual([undefined, 5, 100]);
    expect(Object.keys(entitlements).sort()).toEqual(['film', 'pass', 'premium']);
  });
});

it('does the work of overlapping syncs once', async () => {
  const rig = unapplied('coins', { call: 'invoice/verify', fault: 'latency' });
  const checkout = rig.start();
  const together = [checkout.sync(), checkout.sync()];
  await elapse(1000);
  await settle(Promise.all([...together, checkout.sync(), checkout.sync()]));
  // Those that came during the first share one more list, as something may have been paid since.
  const counts = ['invoice/list', 'invoice/verify', 'invoice/apply'].map((name) => rig.calls(name).length);
  expect([gold(checkout), ...counts]).toEqual([100, 2, 1, 1]);
});

describe('a cancellation', () => {
  it('succeeds when only its reply is lost', async () => {
    const checkout = await unapplied('month', { call: 'subscription/cancel', fault: 'lost-reply' }).launch();
    await settle(checkout.cancelSubscription('month'));
    expect(checkout.getState().entitlements.premium.subscription.renews).toBe(false);
  });

  it('rejects when it did not happen', async () => {
    const checkout = await unapplied('month', { call: 'subscription/cancel', fault: 'refuse' }).launch();
    await expect(settle(checkout.cancelSubscription('month'))).rejects.toMatchObject({ code: 'dpi-refused' });
    expect(checkout.getState().entitlements.premium.subscription.renews).toBe(true);
  });
});
