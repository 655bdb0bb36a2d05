import { describe, expect, it, vi } from 'vitest';
import { createTvLedgerStore } from '../../src/tv/ledger-store.js';
import { createRig, DAY, elapse, HOUR, settle } from '../support/rig.js';

const throwing = (name) => () => {
  throw { name, message: 'from the TV' };
};

describe('with no event from the TV', () => {
  it('notices a sign-in that comes after its page was shown', async () => {
    let choose: unknown;
    const signIn = () =>
      new Promise((resolve) => {
        choose = resolve;
      });
    const rig = createRig({ screens: { signIn } });
    rig.sandbox.pay('film');
    rig.sandbox.setAccount(null);
    const checkout = await rig.launch();
    expect((await settle(checkout.signIn())).signedIn).toBe(false);
    await elapse(1000);
    choose('viewer-1');
    await elapse(1000);
    expect(checkout.has('film')).toBe(true);
  });

  it("takes the last viewer's access away within 10 seconds of a switch", async () => {
    const rig = createRig();
    rig.sandbox.pay('film');
    const checkout = await rig.launch();
    rig.sandbox.setAccount('viewer-2');
    await elapse(10_000, 5000);
    expect(checkout.has('film')).toBe(false);
  });

  it('notices that the network is back', async () => {
    const rig = createRig();
    rig.sandbox.setOnline(false);
    vi.spyOn(rig.sandbox.webapis.network, 'addNetworkStateChangeListener').mockReturnValue(1);
    const checkout = await rig.launch();
    rig.sandbox.setOnline(true);
    await elapse(10_000, 5000);
    expect(checkout.getState()).toMatchObject({ online: true, stale: false });
  });

  it('syncs a few times a day, at uneven times, and so sees a refund', async () => {
    const rig = createRig();
    const invoiceId = rig.sandbox.pay('film');
    const checkout = await rig.launch();
    rig.sandbox.refund(invoiceId);
    for (let passed = 0; passed < 3 * DAY; passed += HOUR) {
      rig.sandbox.advanceClock(HOUR);
      await elapse(5000, 5000);
    }
    const times = rig.calls('invoice/list').map(({ at }) => at);
    const hours = times.slice(1).map((at, index) => Math.floor((at - times[index]) / HOUR));
    expect(checkout.has('film')).toBe(false);
    expect(hours.length).toBeGreaterThanOrEqual(8);
    expect(hours.filter((gap) => gap < 4 || gap > 8)).toEqual([]);
  });

  it('gives two TVs different times for that sync', async () => {
    const rig = createRig();
    const synced = [];
    for (const chance of [0.1, 0.9]) {
      const random = vi.spyOn(Math, 'random').mockReturnValue(chance);
      await rig.launch();
      random.mockRestore();
      const before = rig.calls('invoice/list').length;
      rig.sandbox.advanceClock(6 * HOUR);
      await elapse(5000, 5000);
      synced.push(rig.calls('invoice/list').length > before);
    }
    expect(synced).toEqual([true, false]);
  });
});

describe("the TV's errors", () => {
  it.each([
    [
      'calls back with one',
      (_app, _shown, failed) => failed({ name: 'UnknownError', message: 'from the TV' }),
    ],
    ['throws', throwing('UnknownError')],
  ])('show when sign-in %s, until the next try', async (_name, showAccountView) => {
    const rig = createRig();
    rig.sandbox.setAccount(null);
    const checkout = await rig.launch();
    vi.spyOn(rig.sandbox.webapis.sso, 'showAccountView').mockImplementationOnce(showAccountView);
    expect((await settle(checkout.signIn())).signInError).toMatchObject({
      code: 'sign-in-failed',
      samsungCode: 'UnknownError',
    });
    expect(await settle(checkout.signIn())).toMatchObject({ signInError: undefined, signedIn: true });
  });

  it('mean offline only when isConnectedToGateway throws InvalidStateError', async () => {
    const rig = createRig();
    const online = [];
    for (const name of ['InvalidStateError', 'SecurityError']) {
      vi.spyOn(rig.sandbox.webapis.network, 'isConnectedToGateway').mockImplementation(throwing(name));
      online.push((await rig.launch()).getState().online);
    }
    expect(online).toEqual([false, true]);
  });

  it('sign nobody out, and sell nothing, when getLoginUid fails in another way', async () => {
    const rig = createRig();
    rig.sandbox.pay('film');
    const checkout = await rig.launch();
    const uid = vi.spyOn(rig.sandbox.webapis.sso, 'getLoginUid').mockImplementation(throwing('UnknownError'));
    expect((await settle(checkout.buy('coins'))).error.code).toBe('sign-in-failed');
    expect(checkout.has('film')).toBe(true);

    const relaunched = await rig.launch();
    expect([relaunched.getState().status, relaunched.has('film')]).toEqual(['error', undefined]);
    uid.mockRestore();
    await elapse(5000, 5000);
    expect([relaunched.getState().error, relaunched.has('film')]).toEqual([undefined, true]);
  });

  it('name the missing IndexedDB under Node', async () => {
    const rig = createRig();
    vi.stubGlobal('indexedDB', undefined);
    expect((await rig.launch()).getState().error.message).toContain('fake-indexeddb');
  });
});

it('shows a renewal, and cancels, on a TV whose storage is full', async () => {
  const rig = createRig();
  rig.sandbox.pay('month');
  const store = createTvLedgerStore();
  const checkout = await rig.launch({ store });
  vi.spyOn(store, 'update').mockRejectedValue(new Error('The disk is full.'));
  rig.sandbox.advanceClock(40 * DAY);
  await settle(checkout.sync());
  expect(checkout.has('premium')).toBe(true);
  await settle(checkout.cancelSubscription('month'));
  expect(checkout.getState().subscriptions).toMatchObject([{ mayCharge: false }]);
});

it('shows a spend that ends after an overlapping sync could not be saved', async () => {
  const rig = createRig();
  rig.sandbox.pay('coins');
  const store = createTvLedgerStore();
  const checkout = await rig.launch({ store });
  const { update } = store;
  vi.spyOn(store, 'update').mockImplementation(async (scope, change, requestId) => {
    if (!requestId) throw new Error('The disk failed.');
    await checkout.sync();
    return update(scope, change, requestId);
  });
  await settle(checkout.spend('gold', 1, 'a'));
  expect(checkout.getState().balances.gold).toBe(99);
});

it.each([[['update']], [['read', 'update']]])(
  'gives access to a new plan, and cancels it, where storage cannot %s',
  async (broken) => {
    const rig = createRig();
    rig.sandbox.pay('month');
    const store = createTvLedgerStore();
    for (const method of broken) vi.spyOn(store, method).mockRejectedValue(new Error('The disk failed.'));
    const checkout = await rig.launch({ store });
    expect(checkout.has('premium')).toBe(true);
    await settle(checkout.cancelSubscription('month'));
    expect(rig.sandbox.invoices()[0].subscription.status).toBe('cancelled-by-buyer');
  },
);

it.each(['http', 'webapis'])(
  "uses the zone option over %s, whatever the TV's server type",
  async (transport) => {
    const rig = createRig();
    const checkout = await rig.launch({ zone: 'DEV', transport });
    expect((await settle(checkout.buy('film'))).status).toBe('delivered');
    expect(rig.sandbox.invoices()).toMatchObject([{ zone: 'DEV', applied: true }]);
  },
);
