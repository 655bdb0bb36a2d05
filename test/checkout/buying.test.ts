import { describe, expect, it } from 'vitest';
import { CheckoutError, createCheckout } from '../../src/index.js';
import {
  CATALOG,
  createRig,
  DAY,
  drain,
  gold,
  HOUR,
  offer,
  START,
  settle,
  statuses,
} from '../support/rig.js';

describe('the four product types', () => {
  it('adds each consumable to its balance, and sells it again', async () => {
    const rig = createRig();
    const checkout = await rig.launch();
    expect(gold(checkout)).toBe(0);
    const result = await settle(checkout.buy('coins'));
    expect(result).toEqual({
      status: 'delivered',
      productId: 'coins',
      invoiceId: rig.sandbox.invoices()[0].invoiceId,
    });
    await settle(checkout.buy('coins'));
    expect(gold(checkout)).toBe(200);
    expect(offer(checkout, 'coins')).toMatchObject({ owned: false, pending: false });
    expect(rig.sandbox.invoices().map((invoice) => invoice.applied)).toEqual([true, true]);
  });

  it('owns a non-consumable for good, and does not open the sheet for it again', async () => {
    const rig = createRig();
    const checkout = await rig.launch();
    await settle(checkout.buy('film'));
    rig.sandbox.advanceClock(1000 * DAY);
    expect(checkout.has('film')).toBe(true);
    expect(await settle(checkout.buy('film'))).toMatchObject({
      status: 'failed',
      error: { code: 'already-owned' },
    });
    expect(rig.sandbox.invoices()).toHaveLength(1);
  });

  it('runs a limited period from apply, not from payment, and then sells it again', async () => {
    const rig = createRig();
    rig.sandbox.pay('pass');
    rig.sandbox.advanceClock(5 * HOUR);
    const checkout = await rig.launch();
    expect(checkout.getState().entitlements.pass.endsAt).toBe(START + 5 * HOUR + DAY);
    rig.sandbox.advanceClock(DAY - 1);
    expect(checkout.has('pass')).toBe(true);
    rig.sandbox.advanceClock(1);
    expect(checkout.has('pass')).toBe(false);
    expect((await settle(checkout.buy('pass'))).status).toBe('delivered');
    expect(checkout.has('pass')).toBe(true);
  });

  it('grants a subscription without verify or apply, and follows its renewals', async () => {
    const rig = createRig();
    const checkout = await rig.launch();
    await settle(checkout.buy('month'));
    expect([...rig.calls('invoice/verify'), ...rig.calls('invoice/apply')]).toEqual([]);
    rig.sandbox.advanceClock(40 * DAY);
    await settle(checkout.sync());
    expect(checkout.getState().entitlements.premium).toMatchObject({
      endsAt: Date.UTC(2027, 2, 10, 12),
      inGrace: false,
      subscription: { status: 'active', renews: true },
    });
  });

  it.each(['active', 'cancelled-by-buyer', 'payment-failed', 'cancelled-by-seller', 'cancelled-by-admin'])(
    'gives access until SubsEndTime in status %s, and calls it no refund',
    async (status) => {
      const rig = createRig();
      const invoiceId = rig.sandbox.pay('month');
      rig.sandbox.setSubscriptionStatus(invoiceId, status);
      const { endsAt } = rig.sandbox.invoices()[0].subscription;
      const checkout = await rig.launch();
      expect(checkout.has('premium')).toBe(endsAt > START);
      expect(statuses(checkout)).toEqual(['delivered']);
      rig.sandbox.advanceClock(32 * DAY);
      await settle(checkout.sync());
      expect(checkout.has('premium')).toBe(status === 'active');
    },
  );
});

describe('what is for sale', () => {
  it('names a grant after the ItemID when settings do not know the product', async () => {
    const checkout = await createRig().launch({ products: undefined });
    await settle(checkout.buy('coins'));
    await settle(checkout.buy('month'));
    expect(checkout.getState().balances).toEqual({ coins: 1 });
    expect(checkout.has('month')).toBe(true);
  });

  it('does not sell a second plan for the same entitlement, but sells an upgrade from a pass', async () => {
    const products = {
      pass: { entitlement: 'all' },
      month: { entitlement: 'all' },
      year: { entitlement: 'all' },
    };
    const checkout = await createRig().launch({ products });
    await settle(checkout.buy('pass'));
    expect(offer(checkout, 'month').owned).toBe(false);
    await settle(checkout.buy('month'));
    expect(offer(checkout, 'year')).toMatchObject({ owned: true, access: { productId: 'month' } });
  });

  it('treats names that objects inherit like any other', async () => {
    const rig = createRig({
      catalog: [
        { ...CATALOG[0], id: '__proto__' },
        { ...CATALOG[1], id: 'toString' },
      ],
    });
    const checkout = await rig.launch();
    expect(checkout.has('toString')).toBe(false);
    await settle(checkout.buy('__proto__'));
    await settle(checkout.buy('toString'));
    expect(Object.entries(checkout.getState().balances)).toEqual([['__proto__', 1]]);
    expect([checkout.has('toString'), checkout.has('constructor')]).toEqual([true, false]);
  });

  it('shows the first page of a long catalog before the last has come', async () => {
    const catalog = Array.from({ length: 250 }, (_, index) => ({ ...CATALOG[1], id: `film_${index}` }));
    const checkout = createRig({ catalog }).start();
    const counts = new Set();
    checkout.subscribe((state) => counts.add(state.products.length));
    await settle(checkout.sync());
    expect([...counts]).toEqual([0, 100, 200, 250]);
  });

  it('refuses a product that is not on sale', async () => {
    const checkout = await createRig().launch();
    expect((await settle(checkout.buy('nothing'))).error.code).toBe('unknown-product');
  });
});

describe('reconciling', () => {
  it('knows nothing until the first sync, then delivers what was paid for elsewhere', async () => {
    const rig = createRig();
    rig.sandbox.pay('coins');
    rig.sandbox.pay('film');
    const checkout = rig.start();
    expect([checkout.has('film'), checkout.getState().status]).toEqual([undefined, 'loading']);
    await drain();
    expect([checkout.has('film'), checkout.getState().status, gold(checkout)]).toEqual([true, 'ready', 100]);
    expect(gold(await rig.launch())).toBe(100);
  });

  it('takes back a refund of every type', async () => {
    const rig = createRig();
    const invoiceIds = ['coins', 'film', 'pass', 'month'].map((id) => rig.sandbox.pay(id));
    const checkout = await rig.launch();
    expect(Object.keys(checkout.getState().entitlements).sort()).toEqual(['film', 'pass', 'premium']);
    for (const invoiceId of invoiceIds) rig.sandbox.refund(invoiceId);
    await rig.resume();
    expect(checkout.getState()).toMatchObject({ activePurchases: [], balances: { gold: 0 } });
    expect(statuses(checkout).filter((status) => status === 'refunded')).toHaveLength(3);
  });

  it('neither grants nor applies an invoice that was refunded first', async () => {
    const rig = createRig();
    rig.sandbox.refund(rig.sandbox.pay('coins'));
    expect(gold(await rig.launch())).toBe(0);
    expect(rig.calls('invoice/apply')).toEqual([]);
  });

  it('reads every page of the history', async () => {
    const rig = createRig();
    for (let count = 0; count < 205; count++) rig.sandbox.pay('coins');
    expect(gold(await rig.launch())).toBe(20_500);
  });

  it('restores access after a reinstall, but no balance that was already delivered', async () => {
    const rig = createRig();
    for (const id of ['coins', 'film', 'pass']) rig.sandbox.pay(id);
    await rig.launch();
    rig.wipe();
    const checkout = await rig.launch();
    expect([checkout.has('film'), checkout.has('pass'), gold(checkout)]).toEqual([true, true, 0]);
  });

  it('moves owners to a renamed entitlement, and leaves an old credit as it was', async () => {
    const rig = createRig();
    for (const id of ['coins', 'film']) rig.sandbox.pay(id);
    await rig.launch();
    const products = { film: { entitlement: 'cinema' }, coins: { balance: 'gold', amount: 5 } };
    const checkout = await rig.launch({ products });
    expect([checkout.has('cinema'), gold(checkout)]).toEqual([true, 100]);
  });
});

describe('cancelling a subscription', () => {
  it('stops the renewal, keeps the paid time, and may be repeated', async () => {
    const rig = createRig();
    const checkout = await rig.launch();
    await settle(checkout.buy('month'));
    await settle(checkout.cancelSubscription('month'));
    await settle(checkout.cancelSubscription('month'));
    expect(rig.calls('subscription/cancel')).toHaveLength(1);
    expect(checkout.getState().entitlements.premium.subscription).toMatchObject({ renews: false });
    rig.sandbox.advanceClock(31 * DAY);
    expect(checkout.has('premium')).toBe(false);
    expect((await settle(checkout.buy('month'))).status).toBe('delivered');
  });

  it('rejects for a product that the viewer never subscribed to', async () => {
    const checkout = await createRig().launch();
    await expect(settle(checkout.cancelSubscription('year'))).rejects.toMatchObject({
      code: 'unknown-subscription',
    });
  });
});

describe('the calling program', () => {
  it('lets a signed-out viewer browse, and buy after signing in', async () => {
    const rig = createRig();
    rig.sandbox.setAccount(null);
    const checkout = await rig.launch();
    expect(checkout.getState()).toMatchObject({
      status: 'signed-out',
      signedIn: false,
      products: { length: 5 },
    });
    expect(checkout.has('film')).toBe(false);
    expect((await settle(checkout.buy('film'))).error.code).toBe('signed-out');
    expect((await settle(checkout.signIn())).status).toBe('ready');
    expect((await settle(checkout.buy('film'))).status).toBe('delivered');
  });

  it('reports each stage of a payment', async () => {
    const checkout = await createRig().launch();
    const stages = new Set();
    checkout.subscribe((state) => state.payment && stages.add(state.payment.stage));
    await settle(checkout.buy('coins'));
    expect([...stages, checkout.getState().payment]).toEqual(['preparing', 'sheet', 'confirming', undefined]);
  });

  it.each([
    [{ securityKey: 'key' }, 'appId'],
    [{ appId: 1 }, 'securityKey'],
    [{ appId: 1, securityKey: 'key', transport: 'pigeon' }, 'transport'],
    [{ appId: 1, securityKey: 'key', products: { coins: { amount: '100' } } }, 'products.coins.amount'],
  ])('names the option at fault in %j', (options, name) => {
    expect(() => createCheckout(options)).toThrow(CheckoutError);
    expect(() => createCheckout(options)).toThrow(name);
  });
});
