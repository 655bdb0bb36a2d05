import { describe, expect, it, vi } from 'vitest';
import { createTvLedgerStore } from '../../src/tv/ledger-store.js';
import { createRig, DAY, elapse, gold, HOUR, MINUTE, offer, settle } from '../support/rig.js';

async function offlineWith(...itemIds) {
  const rig = createRig();
  const invoiceIds = itemIds.map((id) => rig.sandbox.pay(id));
  const checkout = await rig.launch();
  rig.sandbox.setOnline(false);
  return { rig, checkout, invoiceIds };
}

describe('offline', () => {
  it('keeps the catalog, access and balances across a launch, and can spend', async () => {
    const { rig } = await offlineWith('coins', 'film');
    const checkout = await rig.launch();
    expect(checkout.getState()).toMatchObject({
      status: 'ready',
      stale: true,
      online: false,
      error: { code: 'network' },
      products: { length: 5 },
    });
    expect([checkout.has('film'), await settle(checkout.spend('gold', 1, 'a'))]).toEqual([true, 99]);
  });

  it('does not open the sheet, and syncs when the network returns', async () => {
    const { rig, checkout } = await offlineWith();
    await settle(checkout.sync());
    expect((await settle(checkout.buy('coins'))).error.code).toBe('network');
    expect(rig.calls('buyItem')).toEqual([]);
    rig.sandbox.pay('coins');
    rig.sandbox.setOnline(true);
    await elapse(0);
    expect(checkout.getState()).toMatchObject({ online: true, stale: false, balances: { gold: 100 } });
  });

  it('gives a subscription that is due to renew 72 hours, and no more', async () => {
    const { rig, checkout } = await offlineWith('month');
    rig.sandbox.advanceClock(31 * DAY + 72 * HOUR - 1);
    expect(checkout.getState().entitlements.premium.inGrace).toBe(true);
    rig.sandbox.advanceClock(1);
    expect(checkout.has('premium')).toBeUndefined();
    await elapse(0);
    expect(checkout.has('premium')).toBe(false);
  });

  it('ends the grace as soon as DPI says that the renewal failed', async () => {
    const { rig, checkout, invoiceIds } = await offlineWith('month');
    rig.sandbox.failRenewal(invoiceIds[0]);
    rig.sandbox.advanceClock(31 * DAY + HOUR);
    expect(checkout.has('premium')).toBe(true);
    rig.sandbox.setOnline(true);
    await elapse(0);
    expect(checkout.has('premium')).toBe(false);
  });
});

describe('while the app is open', () => {
  it('tells listeners the moment that access ends', async () => {
    const { rig, checkout } = await offlineWith('pass');
    rig.sandbox.advanceClock(DAY - MINUTE);
    let owned = false;
    checkout.subscribe((state) => {
      owned = 'pass' in state.entitlements;
    });
    await elapse(MINUTE - 1, 10_000);
    expect(owned).toBe(true);
    await elapse(1);
    expect(owned).toBe(false);
  });

  it('picks up a renewal with no gap in access', async () => {
    const rig = createRig();
    rig.sandbox.pay('month');
    const checkout = await rig.launch();
    const seen = new Set();
    checkout.subscribe((state) => seen.add('premium' in state.entitlements));
    rig.sandbox.advanceClock(31 * DAY - 5000);
    await elapse(20_000, 5000);
    expect([...seen]).toEqual([true]);
    expect(checkout.getState().entitlements.premium.inGrace).toBe(false);
  });
});

describe("the TV's clock", () => {
  it('does not bring back ended access when it is turned back, also after a launch', async () => {
    const { rig, checkout } = await offlineWith('pass');
    rig.sandbox.advanceClock(DAY);
    expect(checkout.has('pass')).toBe(false);
    rig.clockError = -DAY;
    expect(checkout.has('pass')).toBe(false);
    expect((await rig.launch()).has('pass')).toBe(false);
  });

  it('does not stretch running access when it is turned back', async () => {
    const { rig, checkout } = await offlineWith('pass');
    rig.sandbox.advanceClock(DAY - MINUTE);
    expect(checkout.has('pass')).toBe(true);
    rig.clockError = -30 * DAY;
    await elapse(MINUTE, 10_000);
    expect(checkout.has('pass')).toBe(false);
  });

  it.each(['http', 'webapis'])(
    'is overruled by DPI over %s on a TV that was always behind',
    async (transport) => {
      const rig = createRig();
      rig.sandbox.pay('pass');
      await rig.launch();
      rig.wipe();
      rig.sandbox.advanceClock(2 * DAY);
      rig.clockError = -2 * DAY;
      expect((await rig.launch({ transport })).has('pass')).toBe(false);
    },
  );

  it.each(['http', 'webapis'])(
    'takes nothing for good over %s by having been years ahead',
    async (transport) => {
      const { rig } = await offlineWith('month');
      const checkout = await rig.launch({ transport });
      rig.clockError = 3000 * DAY;
      await settle(checkout.sync());
      expect(checkout.has('premium')).toBe(false);
      rig.clockError = 0;
      rig.sandbox.setOnline(true);
      await elapse(0);
      expect(checkout.has('premium')).toBe(true);
    },
  );
});

describe("DPI's history changing", () => {
  it('changes no balance when an invoice ages out', async () => {
    const rig = createRig();
    rig.sandbox.pay('coins');
    await rig.launch();
    rig.sandbox.advanceClock(91 * DAY);
    const checkout = await rig.launch();
    expect(rig.calls('invoice/list').at(-1).response.TotalCount).toBe(0);
    expect([gold(checkout), checkout.getState().history.length]).toEqual([100, 1]);
  });

  it('applies again what the portal marks unapplied, with no new credit and no new period', async () => {
    const rig = createRig();
    const invoiceIds = [rig.sandbox.pay('coins'), rig.sandbox.pay('pass')];
    const checkout = await rig.launch();
    const { endsAt } = offer(checkout, 'pass').access;
    rig.sandbox.advanceClock(HOUR);
    for (const invoiceId of invoiceIds) rig.sandbox.unapply(invoiceId);
    await settle(checkout.sync());
    await settle(checkout.sync());
    expect(rig.sandbox.invoices().map((invoice) => invoice.applied)).toEqual([true, true]);
    expect([gold(checkout), offer(checkout, 'pass').access.endsAt]).toEqual([100, endsAt]);
  });
});

describe('a wrong clock over webapis, whose replies have no time', () => {
  async function withClockError(clockError) {
    const rig = Object.assign(createRig(), { clockError });
    const launch = () => rig.launch({ transport: 'webapis' });
    return { rig, launch, checkout: await launch() };
  }

  it('delivers a pass although the clock is corrected in the middle of its purchase', async () => {
    const { checkout } = await withClockError(-2 * DAY);
    expect([(await settle(checkout.buy('pass'))).status, checkout.has('pass')]).toEqual(['delivered', true]);
  });

  it('keeps the paid time of a cancelled plan', async () => {
    const { checkout } = await withClockError(40 * DAY);
    await settle(checkout.buy('month'));
    await settle(checkout.cancelSubscription('month'));
    expect([checkout.has('premium'), offer(checkout, 'year').owned]).toEqual([true, true]);
  });

  it('does not go on watching for an order that was placed before the correction', async () => {
    const { rig, checkout } = await withClockError(100 * DAY);
    rig.sandbox.nextPayment('cancel');
    await settle(checkout.buy('coins'));
    await settle(checkout.buy('pass'));
    await elapse(15 * MINUTE, MINUTE);
    const lists = rig.calls('invoice/list').length;
    await elapse(15 * MINUTE, MINUTE);
    expect(rig.calls('invoice/list')).toHaveLength(lists);
  });

  it.each([0, 365 * DAY])('drops the correction once the TV is set right, %i ms later', async (ms) => {
    const { rig, launch, checkout } = await withClockError(100 * DAY);
    await settle(checkout.buy('pass'));
    checkout.dispose();
    rig.clockError = 0;
    rig.sandbox.advanceClock(ms);
    const later = await launch();
    await settle(later.buy('month'));
    await settle(later.cancelSubscription('month'));
    rig.sandbox.advanceClock(32 * DAY);
    expect((await launch()).has('premium')).toBe(false);
  });
});

it('asks again when days pass in a sync that began by a clock that was ahead', async () => {
  const rig = createRig();
  rig.sandbox.pay('month');
  const store = createTvLedgerStore();
  const checkout = await rig.launch({ store });
  const { update } = store;
  vi.spyOn(store, 'update').mockImplementationOnce((scope, change) => {
    rig.sandbox.advanceClock(40 * DAY);
    return update(scope, change);
  });
  const answers = new Set();
  checkout.subscribe(() => answers.add(checkout.has('premium')));
  rig.clockError = 100 * DAY;
  await elapse(10_000, 5000);
  expect([answers.has(false), checkout.has('premium')]).toEqual([false, true]);
});

it("keeps DPI's time on a TV that is behind, although a renewal is long overdue", async () => {
  const rig = Object.assign(createRig(), { clockError: -100 * DAY });
  rig.sandbox.pay('month');
  rig.sandbox.setRenewalDelay(10 * DAY, { announced: false });
  rig.sandbox.advanceClock(36 * DAY);
  expect((await rig.launch()).now()).toBe(rig.sandbox.now());
});
