import { describe, expect, it } from 'vitest';
import { CATALOG, DAY, HOUR, offer, PRODUCTS } from '../support/rig.js';
import { answersOf, MODES, openTvs } from './modes.js';

describe.each(MODES)('over %s', (mode) => {
  async function subscriber(settings = {}) {
    const tvs = await openTvs(mode, settings);
    const invoiceId = tvs.sandbox.pay('month');
    const checkout = await tvs.launch();
    const { endsAt } = checkout.getState().subscriptions[0];
    /** Moves the clock to this long after the end of the paid time. */
    const goTo = (ms) => tvs.sandbox.advanceClock(endsAt + ms - tvs.sandbox.now());
    return { ...tvs, checkout, invoiceId, endsAt, goTo };
  }

  describe('has', () => {
    it('waits for the sync where the plan may have renewed since the last launch', async () => {
      const { start, goTo } = await subscriber();
      goTo(4 * DAY);
      const checkout = start();
      const answers = answersOf(checkout, 'premium');
      await checkout.sync();
      expect(answers).toEqual([undefined, true]);
    });

    it('waits too in an app that was left open', async () => {
      const { checkout, goTo } = await subscriber();
      const answers = answersOf(checkout, 'premium');
      goTo(4 * DAY);
      expect([checkout.has('premium'), checkout.has('film')]).toEqual([undefined, false]);
      await expect.poll(() => answers).toEqual([true, undefined, true]);
    });

    it('says false once that sync has failed', async () => {
      const { sandbox, start, goTo } = await subscriber();
      goTo(4 * DAY);
      sandbox.setOnline(false);
      const answers = answersOf(start(), 'premium');
      await expect.poll(() => answers).toEqual([undefined, false]);
    });

    it('says false at once where nothing could have renewed', async () => {
      const { sandbox, checkout, start, goTo } = await subscriber();
      await checkout.cancelSubscription('month');
      goTo(4 * DAY);
      sandbox.injectFault({ call: 'invoice/list', fault: 'latency', ms: 300 });
      const relaunched = start();
      let syncingWhenFalse: unknown;
      relaunched.subscribe(({ syncing }) => {
        if (relaunched.has('premium') === false) syncingWhenFalse ??= syncing;
      });
      await relaunched.sync();
      expect(syncingWhenFalse).toBe(true);
    });

    it('waits for a purchase that was paid for days ago and not yet delivered', async () => {
      const { sandbox, launch, start } = await openTvs(mode);
      const first = await launch();
      sandbox.injectFault({ call: 'invoice/verify', fault: 'refuse', times: Infinity });
      expect((await first.buy('film')).status).toBe('pending');
      sandbox.clearFaults();
      sandbox.advanceClock(2 * DAY);
      const answers = answersOf(start(), 'film');
      await expect.poll(() => answers).toEqual([undefined, true]);
    });

    it('follows a changed entitlement without a network', async () => {
      const { sandbox, launch } = await subscriber();
      sandbox.setOnline(false);
      const checkout = await launch({ products: { ...PRODUCTS, month: { entitlement: ['plus', 'sport'] } } });
      expect(['plus', 'sport', 'premium'].map(checkout.has)).toEqual([true, true, false]);
    });
  });

  describe('a plan that DPI calls active', () => {
    it('gives access without a network until its late charge and the grace are over', async () => {
      const { sandbox, checkout, goTo } = await subscriber();
      sandbox.setRenewalDelay(6 * HOUR);
      goTo(HOUR);
      expect((await checkout.sync()).subscriptions).toMatchObject([{ givesAccess: true, mayCharge: true }]);
      sandbox.setOnline(false);
      goTo(77 * HOUR);
      await checkout.sync();
      expect(checkout.has('premium')).toBe(true);
      goTo(79 * HOUR);
      await checkout.sync();
      expect([checkout.has('premium'), checkout.getState().subscriptions[0].mayCharge]).toEqual([
        false,
        true,
      ]);
    });

    it('still gives access four days past its end, and is not sold again until it is cancelled', async () => {
      const { sandbox, checkout, calls, goTo } = await subscriber();
      sandbox.setRenewalDelay(10 * DAY, { announced: false });
      goTo(4 * DAY);
      for (const id of ['month', 'year'])
        expect((await checkout.buy(id)).error.message).toContain('"Monthly"');
      expect([calls('buyItem'), checkout.has('premium')]).toEqual([[], true]);
      await checkout.cancelSubscription('month');
      expect((await checkout.buy('year')).status).toBe('delivered');
    });

    it('is not sold on this TV just after it was bought on another', async () => {
      const { sandbox, launch, calls } = await openTvs(mode);
      const checkout = await launch();
      sandbox.pay('month');
      expect((await checkout.buy('year')).error.code).toBe('already-owned');
      expect(calls('buyItem')).toEqual([]);
    });

    it('can be cancelled although no catalog loads', async () => {
      const { sandbox, launch } = await openTvs(mode);
      sandbox.pay('month');
      sandbox.injectFault({ call: 'cont/list', fault: 'refuse', times: Infinity });
      const checkout = await launch();
      expect(checkout.getState()).toMatchObject({ status: 'error', subscriptions: [{ productId: 'month' }] });
      await checkout.cancelSubscription('month');
      expect(sandbox.invoices()[0].subscription.status).toBe('cancelled-by-buyer');
    });

    it('is not sold again while its status is one that we do not know', async () => {
      const { sandbox, checkout, goTo } = await subscriber();
      sandbox.setRenewalDelay(10 * DAY);
      sandbox.injectFault({ call: 'invoice/list', fault: 'unknown-status', times: Infinity });
      goTo(5 * DAY);
      expect((await checkout.buy('year')).error.code).toBe('purchase-pending');
    });
  });

  it('does not call a plan cancelled while the list cannot be read', async () => {
    const { sandbox, checkout } = await subscriber();
    await checkout.cancelSubscription('month');
    sandbox.pay('month');
    sandbox.injectFault({ call: 'invoice/list', fault: 'refuse', times: Infinity });
    await expect(checkout.cancelSubscription('month')).rejects.toMatchObject({ code: 'dpi-refused' });
  });

  it('cancels a second plan of the same product that this TV had not seen', async () => {
    const { sandbox, checkout } = await subscriber();
    sandbox.pay('month');
    await checkout.cancelSubscription('month');
    expect(sandbox.invoices().map(({ subscription }) => subscription.status)).not.toContain('active');
  });

  it('ends access when DPI says expired, whatever the date', async () => {
    const { sandbox, checkout, invoiceId } = await subscriber();
    sandbox.setSubscriptionStatus(invoiceId, 'expired');
    await checkout.sync();
    expect([checkout.has('premium'), offer(checkout, 'year').blockedBy]).toEqual([false, undefined]);
  });

  it('offers a trial only to somebody who has not had the product', async () => {
    const catalog = CATALOG.map((item) => ({
      ...item,
      cycle: item.cycle && { ...item.cycle, trialDays: 7 },
    }));
    const { sandbox, checkout, launchSecond, goTo } = await subscriber({ catalog });
    await checkout.cancelSubscription('month');
    goTo(DAY);
    await checkout.sync();
    expect(['month', 'year', 'film'].map((id) => offer(checkout, id).trialEligible)).toEqual([
      false,
      true,
      false,
    ]);

    sandbox.injectFault({ call: 'invoice/list', fault: 'refuse', times: Infinity });
    expect(offer(await launchSecond(), 'month').trialEligible).toBe(false);
  });

  it('names the plan that a lifetime unlock leaves charging, until it is cancelled', async () => {
    const { checkout } = await subscriber({ products: { ...PRODUCTS, film: { entitlement: 'premium' } } });
    expect(offer(checkout, 'film')).toMatchObject({
      owned: false,
      plansStillCharging: [{ productId: 'month' }],
    });
    expect((await checkout.buy('film')).status).toBe('delivered');
    expect(offer(checkout, 'film').plansStillCharging).toHaveLength(1);
    await checkout.cancelSubscription('month');
    expect(offer(checkout, 'film').plansStillCharging).toBeUndefined();
  });

  it('says which plan is in the way of another, and how and when to subscribe', async () => {
    const { checkout, endsAt } = await subscriber();
    const when = `year can be bought once its paid time ends, on ${new Date(endsAt).toISOString().slice(0, 10)}`;
    expect((await checkout.buy('year')).error.message).toContain(
      `Cancel it with cancelSubscription, and ${when}`,
    );
    await checkout.cancelSubscription('month');
    expect((await checkout.buy('year')).error.message).toContain(
      `"Monthly" (month), which will not renew. ${when}`,
    );
    expect(offer(checkout, 'year').blockedBy).toMatchObject({ productId: 'month', mayCharge: false, endsAt });
  });

  it('gives all of a bundle, and sells no plan that shares a part of it', async () => {
    const products = {
      month: { entitlement: 'films' },
      year: { entitlement: ['films', 'sport'] },
      pass: { entitlement: ['films', 'sport'] },
    };
    const { checkout } = await subscriber({ products });
    expect((await checkout.buy('year')).error.code).toBe('already-owned');
    expect((await checkout.buy('pass')).status).toBe('delivered');
    expect(['films', 'sport'].map(checkout.has)).toEqual([true, true]);
  });

  it('reports a balance on a subscription', async () => {
    const { checkout } = await subscriber({ products: { month: { balance: 'gold' } } });
    expect(checkout.getState().problems).toMatchObject([
      { code: 'invalid-settings', message: expect.stringContaining('month') },
    ]);
  });
});
