import { describe, expect, it, vi } from 'vitest';
import { openShop } from '../server/shop.js';
import { CATALOG, DAY, HOUR, MINUTE, offer } from '../support/rig.js';
import { MODES, openTvs } from './modes.js';

describe.each(MODES)('over %s', (mode) => {
  it('gives a whole pass on a TV whose clock is ahead, also after a launch with no network', async () => {
    const { sandbox, launch } = await openTvs(mode);
    sandbox.setTvClockError(2 * DAY);
    const checkout = await launch();
    expect((await checkout.buy('pass')).status).toBe('delivered');
    expect([checkout.has('pass'), (await checkout.buy('pass')).error.code]).toEqual([true, 'already-owned']);

    sandbox.setOnline(false);
    sandbox.advanceClock(DAY - MINUTE);
    const offline = await launch();
    expect(offline.has('pass')).toBe(true);
    sandbox.advanceClock(2 * MINUTE);
    expect(offline.has('pass')).toBe(false);
  });

  it('gives a subscriber access on a TV whose clock is months ahead', async () => {
    const { sandbox, launch } = await openTvs(mode);
    sandbox.setTvClockError(100 * DAY);
    const checkout = await launch();
    expect([(await checkout.buy('month')).status, checkout.has('premium')]).toEqual(['delivered', true]);
  });

  it('runs two passes one after the other, on both TVs', async () => {
    const { sandbox, launch, launchSecond } = await openTvs(mode);
    sandbox.pay('pass');
    await launch();
    sandbox.advanceClock(HOUR);
    sandbox.pay('pass');
    await launch();
    sandbox.advanceClock(47 * HOUR - MINUTE);
    expect([(await launch()).has('pass'), (await launchSecond()).has('pass')]).toEqual([true, true]);
    sandbox.advanceClock(2 * MINUTE);
    const checkout = await launch();
    expect([checkout.has('pass'), offer(checkout, 'pass').owned]).toEqual([false, false]);
  });

  it("makes only that part of a bundle's pass wait which another pass covers", async () => {
    const catalog = [...CATALOG, { ...CATALOG[2], id: 'long', periodMinutes: 30 * 1440 }];
    const products = { long: { entitlement: 'films' }, pass: { entitlement: ['films', 'sport'] } };
    const { sandbox, launch } = await openTvs(mode, { products, catalog });
    const checkout = await launch();
    await checkout.buy('long');
    await checkout.buy('pass');
    const answers = [DAY / 2, DAY, 29 * DAY, DAY].map((ms) => {
      sandbox.advanceClock(ms);
      return ['films', 'sport'].map(checkout.has);
    });
    expect(answers).toEqual([
      [true, true],
      [true, false],
      [true, false],
      [false, false],
    ]);
  });

  describe("another TV's invoice is not taken for this TV's order", () => {
    it('when it was paid just before', async () => {
      const { sandbox, launch } = await openTvs(mode);
      const checkout = await launch();
      sandbox.pay('coins');
      sandbox.nextPayment('cancel');
      expect([(await checkout.buy('coins')).status, checkout.getState().balances.gold]).toEqual([
        'cancelled',
        100,
      ]);
    });

    /** Runs `meanwhile` while this TV's sheet is open. */
    async function buyWhile(outcome, meanwhile) {
      const tvs = await openTvs(mode);
      const checkout = await tvs.launch();
      const { billing } = tvs.sandbox.webapis;
      const { buyItem } = billing;
      vi.spyOn(billing, 'buyItem').mockImplementationOnce(async (...args) => {
        await meanwhile(tvs, checkout);
        tvs.sandbox.nextPayment(outcome);
        buyItem(...args);
      });
      return { ...tvs, result: await checkout.buy('coins') };
    }

    it('when that TV bought it while the sheet was open', async () => {
      const { result } = await buyWhile('cancel', async (tvs) => (await tvs.launchSecond()).buy('coins'));
      expect(result.status).toBe('cancelled');
    });

    it('when the sheet names another invoice', async () => {
      const { sandbox, result } = await buyWhile('pay', (tvs, checkout) => {
        tvs.sandbox.pay('coins');
        return checkout.sync();
      });
      expect(result).toMatchObject({ status: 'delivered', invoiceId: sandbox.invoices()[1].invoiceId });
    });
  });
});

it('does not take its own order, whose reply was lost, for a sheet on another TV', async () => {
  const shop = await openShop();
  let loseReply = true;
  const checkout = await shop.launch({
    async fetch(url, init) {
      const reply = await shop.reach(url, init);
      if (!loseReply || !url.endsWith('/order')) return reply;
      loseReply = false;
      throw new TypeError('Failed to fetch');
    },
  });
  expect((await checkout.buy('month')).error.code).toBe('network');
  expect((await checkout.buy('month')).status).toBe('delivered');
});

it('finds its own invoice although another TV applied it before the sheet answered', async () => {
  const { sandbox, launch, launchSecond } = await openTvs('http');
  const checkout = await launch();
  vi.spyOn(sandbox.webapis.billing, 'buyItem').mockImplementationOnce(
    async (_app, _zone, payDetail, answer) => {
      sandbox.pay('film');
      await launchSecond();
      await checkout.sync();
      answer({ payResult: 'SUCCESS', payDetail });
    },
  );
  expect((await checkout.buy('film')).status).toBe('delivered');
});
