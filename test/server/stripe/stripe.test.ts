import { describe, expect, test, vi } from 'vitest';
import { someOptionsOf } from '../../../src/server/from-project.js';
import { DATABASE_KINDS, freshDatabaseUrl } from '../../support/databases.js';
import { DAY, HOUR, START } from '../../support/rig.js';
import { openShop, VIEWER } from '../shop.js';
import { storedText } from '../stored-text.js';
import { openFakeStripe, PERIOD } from './fake-stripe.js';

const BASE = 'http://shop.invalid/pay';
const ADMIN_KEY = 'k'.repeat(32);
const MINE = { metadata: { customerId: VIEWER } };
const PRODUCTS = {
  prod_premium: { entitlement: 'premium', title: 'Premium' },
  prod_sports: { entitlement: ['sports', 'news'] },
};

/** `from` is a shop whose database and clock it takes over. The SDK can reach nothing but the fake. */
async function openWebShop(kind, { from = undefined, livemode = true, settings = {} } = {}) {
  await from?.server.close();
  const clock = from?.clock ?? { now: START };
  const now = () => clock.now;
  const stripe = from?.livemode === livemode ? from.stripe : await openFakeStripe(now, { livemode });
  const shop = await openShop(
    {
      databaseUrl: from?.databaseUrl ?? (await freshDatabaseUrl(kind)),
      backgroundWork: false,
      adminKey: ADMIN_KEY,
      stripe: { ...stripe.options, billedBy: 'flix.example', products: PRODUCTS, ...settings },
      fetch: (url, init) => (url.startsWith(stripe.options.apiUrl) ? fetch : shop.dpi)(url, init),
    },
    { now },
  );
  const { server } = shop;
  const has = async (customerId = VIEWER) => (await server.getEntitlements(customerId)).entitlements;
  return {
    ...shop,
    stripe,
    clock,
    livemode,
    has,
    names: async (customerId = VIEWER) => Object.keys(await has(customerId)).sort(),
    eventTypes: async (customerId = VIEWER) =>
      (await server.events({ customerId })).events.map(({ type }) => type).reverse(),
    held: async () => (await server.stripeHeld()).subscriptions,
    metrics: async () => (await shop.get('metrics', { Authorization: `Bearer ${ADMIN_KEY}` })).text(),
    /** Sends these events, does the work that is due, and resolves to the ID of the first one's object. */
    async hear(...events) {
      for (const event of events) expect((await event.send(BASE, shop.reach)).status).toBe(200);
      await server.runDueWork();
      return events[0].id;
    },
    async wait(ms) {
      clock.now += ms;
      await server.runDueWork();
    },
  };
}

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('an event is answered with no call to Stripe, and its job unlocks the TV and stops a second sale', async () => {
    const shop = await openWebShop(kind, { settings: { manageUrl: 'https://flix.example/me' } });
    const reply = await shop.stripe.subscribe('prod_premium', MINE).send(BASE, shop.reach);
    expect([reply.status, shop.stripe.calls]).toEqual([200, []]);
    await shop.server.runDueWork();

    const tv = await shop.launch();
    expect(tv.getState().entitlements.premium).toMatchObject({
      source: 'stripe',
      title: 'Premium',
      billedBy: 'flix.example',
      manageUrl: 'https://flix.example/me',
      endsAt: START + PERIOD,
    });
    expect(await tv.buy('month')).toMatchObject({ status: 'failed', error: { code: 'already-owned' } });
    expect((await shop.server.events()).events).toMatchObject([
      { type: 'purchase.delivered', data: { source: 'stripe', productId: 'prod_premium' } },
    ]);
  });

  test('late, repeated and reordered events come to the present state, and each change is announced once', async () => {
    const { stripe, hear, clock, has, eventTypes } = await openWebShop(kind);
    const created = stripe.subscribe('prod_premium', MINE);
    const id = await hear(created, created);
    clock.now += PERIOD;
    const renewed = stripe.renew(id);
    await hear(created);
    const stopped = stripe.update(id, { cancel_at_period_end: true });
    await hear(stopped, renewed, created);
    expect((await has()).premium).toMatchObject({
      endsAt: START + 2 * PERIOD,
      subscription: { renews: false },
    });
    expect(await eventTypes()).toEqual([
      'purchase.delivered',
      'subscription.renewed',
      'subscription.cancelled',
    ]);
    stripe.end(id);
    await hear(renewed);
    await hear(created);
    expect(await has()).toEqual({});
  });

  test('a read that another has overtaken is dropped', async () => {
    const { stripe, hear, server, has } = await openWebShop(kind);
    const id = await hear(stripe.subscribe('prod_premium', MINE));
    stripe.beforeReply = async () => {
      stripe.beforeReply = undefined;
      await hear(stripe.end(id));
    };
    await server.refresh({ customerId: VIEWER });
    expect(await has()).toEqual({});
  });

  test("lost events heal at the period's end, daily, and at a refresh", async () => {
    const { stripe, hear, wait, has, server, clock } = await openWebShop(kind);
    const id = await hear(stripe.subscribe('prod_premium', MINE));
    await wait(PERIOD - HOUR);
    stripe.renew(id);
    await wait(HOUR + 60_000);
    expect((await has()).premium).toMatchObject({ endsAt: START + 2 * PERIOD, inGrace: false });
    stripe.update(id, { cancel_at_period_end: true });
    await wait(DAY);
    expect((await has()).premium.subscription.renews).toBe(false);
    stripe.end(id);
    expect((await server.refresh({ customerId: VIEWER })).entitlements).toEqual({});

    stripe.calls.length = 0;
    clock.now += 5 * DAY;
    await server.runDueWork();
    expect(stripe.calls).toEqual([]);
  });

  test('while Stripe cannot be read, no event is lost, a renewing plan is kept for 30 days, and it shows', async () => {
    const shop = await openWebShop(kind);
    const { stripe, hear, wait, has } = shop;
    await hear(stripe.subscribe('prod_premium', MINE));
    stripe.down = true;
    await hear(stripe.subscribe('prod_sports', MINE));
    await wait(PERIOD);
    await wait(20 * DAY);
    expect(await has()).toMatchObject({ premium: { inGrace: true } });
    expect(await shop.eventTypes()).toEqual(['purchase.delivered']);
    expect(await shop.metrics()).toMatch(/checkout_job_runs_total\{kind="stripe",result="(?!ok)/);
    await wait(11 * DAY);
    expect(await has()).toEqual({});

    for (const id of stripe.subscriptions.keys()) for (const _period of [1, 2]) stripe.renew(id);
    stripe.down = false;
    await wait(HOUR);
    expect(await shop.names()).toEqual(['news', 'premium', 'sports']);
  });

  test('a server that was down over a renewal ends nothing, and a TV that stays offline gets the usual grace', async () => {
    const shop = await openWebShop(kind);
    const id = await shop.hear(shop.stripe.subscribe('prod_premium', MINE));
    const tv = await shop.launch();
    shop.clock.now += PERIOD + 5 * DAY;
    expect([await shop.names(), !!tv.has('premium')]).toEqual([['premium'], false]);
    shop.stripe.down = true;
    await tv.sync();
    expect(tv.has('premium')).toBe(true);
    shop.stripe.down = false;
    shop.stripe.renew(id);
    await shop.wait(0);
    expect(await shop.eventTypes()).toEqual(['purchase.delivered', 'subscription.renewed']);
  });

  test('erasing whoever a plan was moved to gives it back to the user that Stripe names', async () => {
    const { stripe, hear, has, names, server, wait } = await openWebShop(kind);
    await hear(stripe.subscribe('prod_premium', MINE));
    await server.transfer({
      invoiceId: (await has()).premium.invoiceId,
      toCustomerId: 'bob',
      requestId: 'r',
    });
    await server.erase({ customerId: 'bob' });
    await wait(0);
    expect([await names(), await names('bob')]).toEqual([['premium'], []]);
    expect((await server.events({ limit: 1 })).events).toMatchObject([
      { type: 'purchase.delivered', data: { customerId: VIEWER, transferred: true } },
    ]);
  });

  test('a subscription with no user or no known product is held and listed, until that is put right', async () => {
    const shop = await openWebShop(kind);
    const { stripe, hear } = shop;
    const nameless = await hear(stripe.subscribe('prod_premium', { metadata: { customerId: 'undefined' } }));
    shop.clock.now += 1000;
    const unknown = await hear(stripe.subscribe('prod_new', MINE));
    await hear(stripe.end(stripe.subscribe('prod_premium').id));
    expect(await shop.held()).toMatchObject([
      { subscriptionId: nameless, held: { reason: 'no-customer' }, productIds: ['prod_premium'] },
      { subscriptionId: unknown, held: { reason: 'unknown-product' }, customerId: VIEWER },
    ]);
    expect(await shop.metrics()).toContain('checkout_stripe_held 2');

    const { entitlements } = await shop.server.stripeAssign({ subscriptionId: nameless, customerId: 'ann' });
    expect(entitlements).toHaveProperty('premium');
    const next = await openWebShop(kind, {
      from: shop,
      settings: { products: { ...PRODUCTS, prod_new: { entitlement: 'new' } } },
    });
    await next.wait(DAY);
    expect([await next.held(), await next.names(), await next.names('ann')]).toEqual([
      [],
      ['new'],
      ['premium'],
    ]);
  });

  test('test mode and live mode are kept apart', async () => {
    const trying = await openWebShop(kind, { livemode: false });
    await trying.hear(trying.stripe.subscribe('prod_sports', MINE));
    expect(await trying.names()).toEqual(['news', 'sports']);

    const live = await openWebShop(kind, { from: trying });
    const created = live.stripe.subscribe('prod_premium', MINE);
    await live.hear(
      live.stripe.event('customer.subscription.created', { id: created.id }, { livemode: false }),
    );
    expect([await live.names(), live.stripe.calls]).toEqual([[], []]);
    await live.hear(created);

    // A test key that is put back by mistake takes nothing from those who pay.
    const slip = await openWebShop(kind, { from: live, livemode: false });
    await slip.wait(2 * DAY);
    expect(await slip.names()).toEqual(['premium']);
  });

  test('stripe-load takes every page, makes no events, and can be repeated', async () => {
    const shop = await openWebShop(kind);
    const { stripe, server } = shop;
    const oldest = stripe.subscribe('prod_premium', MINE).id;
    stripe.end(stripe.subscribe('prod_premium', { metadata: { customerId: 'gone' } }).id);
    for (let at = 0; at < 99; at++)
      stripe.subscribe('prod_sports', { customerMetadata: { customerId: `u${at}` } });
    stripe.subscribe('prod_premium');
    for (const _run of [1, 2]) {
      expect(await server.stripeLoad()).toEqual({ read: 100, held: 1, more: true });
      await server.runDueWork();
    }
    expect([await shop.names(), await shop.names('u98')]).toEqual([['premium'], ['news', 'sports']]);
    expect((await server.events()).events).toEqual([]);
    await expect(server.customer({ customerId: 'gone' })).rejects.toThrow('holds nothing');
    await shop.hear(stripe.renew(oldest));
    expect(await shop.eventTypes()).toEqual(['subscription.renewed']);
  });

  test('a transfer moves a plan with its renewals and no refund, and can be reversed', async () => {
    const { stripe, hear, has, server, eventTypes, clock } = await openWebShop(kind);
    const id = await hear(stripe.subscribe('prod_premium', MINE));
    const { invoiceId } = (await has()).premium;
    for (const _repeat of [1, 2])
      await server.transfer({ invoiceId, toCustomerId: 'bob', requestId: 'there' });
    clock.now += PERIOD;
    await hear(stripe.renew(id));
    expect([await has(), await has('bob')]).toMatchObject([{}, { premium: { endsAt: START + 2 * PERIOD } }]);
    expect(await has()).toEqual({});
    await server.transfer({ invoiceId, toCustomerId: VIEWER, requestId: 'back' });
    expect([Object.keys(await has()), await has('bob')]).toEqual([['premium'], {}]);
    expect([...(await eventTypes()), ...(await eventTypes('bob'))].join()).not.toMatch(/refunded|cancelled/);
  });

  test('an invoice finds its customer with no call to Stripe, until they are erased', async () => {
    const { stripe, hear, server, databaseUrl } = await openWebShop(kind);
    const invoice = (id, number) => ({ latest_invoice: { id, number, status: number ? 'paid' : 'draft' } });
    const found = async (...queries) => {
      const results = await Promise.all(queries.map((query) => server.search({ query })));
      return results.map(({ matches }) => matches.map(({ customerId }) => customerId).join());
    };
    const { id } = stripe.subscribe('prod_premium', {
      ...MINE,
      invoicePrefix: 'ABCD1234',
      ...invoice('in_Loaded', 'ABCD1234-0007'),
    });
    // An account may number all of its invoices in one series.
    stripe.subscribe('prod_premium', { metadata: { customerId: 'bob' }, ...invoice('in_Bob', 'FLIX-0041') });
    await server.stripeLoad();
    await hear(stripe.update(id, invoice('in_Next', null)));
    await hear(stripe.update(id, invoice('in_Next', 'FLIX-0042')));

    stripe.calls.length = 0;
    const mine = ['in_Loaded', 'IN_NEXT', ' abcd1234 - 0007', 'FLIX-0042', 'ABCD1234-0001'];
    expect(await found(...mine)).toEqual(mine.map(() => VIEWER));
    expect(await found('FLIX-0041', 'FLIX-0040', 'ABCD123-0007', 'in_Other')).toEqual(['bob', '', '', '']);
    expect(stripe.calls).toEqual([]);
    expect((await server.customer({ customerId: VIEWER })).stripeSubscriptions).toMatchObject([
      { invoices: ['in_Loaded', 'ABCD1234-0007', 'in_Next', 'FLIX-0042'], invoicePrefix: 'ABCD1234' },
    ]);

    await server.erase({ customerId: VIEWER });
    expect(await storedText(databaseUrl)).not.toMatch(/abcd1234|in_loaded|in_next|flix-0042/i);
    expect(await found('FLIX-0042', 'in_Bob')).toEqual(['', 'bob']);
  });

  test('a customer is found by the IDs that Stripe shows, exported, and erased until they pay again', async () => {
    const shop = await openWebShop(kind);
    const { stripe, hear, server } = shop;
    const created = stripe.subscribe('prod_premium', MINE);
    const id = await hear(created);
    const { customer } = stripe.subscriptions.get(id);
    for (const text of [id.toUpperCase(), customer]) {
      expect(JSON.stringify(await server.search({ query: text }))).toContain(VIEWER);
    }
    expect((await server.customer({ customerId: VIEWER })).stripeSubscriptions).toMatchObject([
      { subscriptionId: id, stripeCustomerId: customer, status: 'active' },
    ]);

    shop.clock.now += DAY;
    expect(await server.erase({ customerId: VIEWER })).toMatchObject({ plans: [{ source: 'stripe' }] });
    await hear(created, stripe.update(id, { metadata: { ...MINE.metadata, note: 'x' } }));
    await server.stripeLoad();
    await shop.wait(2 * DAY);
    const stored = await storedText(shop.databaseUrl);
    for (const trace of [VIEWER, id, customer]) expect(stored).not.toContain(trace);

    shop.clock.now = START + PERIOD;
    await hear(stripe.renew(id));
    expect(await shop.names()).toEqual(['premium']);
  });
});

test.each([
  ['another secret', { secret: 'whsec_other' }],
  ['an old signature', { signedAt: Date.now() - HOUR }],
  ['a changed body', { sent: '{}' }],
])('an event with %s is refused, and counted', async (_, change) => {
  const shop = await openWebShop('sqlite');
  expect((await shop.stripe.subscribe('prod_premium', MINE).send(BASE, shop.reach, change)).status).toBe(400);
  await shop.server.runDueWork();
  expect(shop.stripe.calls).toEqual([]);
  expect(await shop.metrics()).toContain('checkout_requests_total{route="stripe",status="400"} 1');
});

test('a large event, one of an older API version and one that we do not use are all taken', async () => {
  const { stripe, hear, names } = await openWebShop('sqlite');
  const { id } = stripe.subscribe('prod_premium', MINE);
  await hear(
    stripe.event('balance.available', {}),
    stripe.event('invoice.paid', { id: 'in_1', subscription: null }),
  );
  expect(stripe.calls).toEqual([]);
  await hear(stripe.event('invoice.paid', { id: 'in_2', subscription: id, lines: 'x'.repeat(300_000) }));
  expect(await names()).toEqual(['premium']);
});

test("the user is in the subscription's metadata, else the customer's, else the Checkout session", async () => {
  const shop = await openWebShop('sqlite', { settings: { customerKey: 'uid' } });
  const { stripe, hear, names } = shop;
  const id = await hear(stripe.subscribe('prod_premium', MINE));
  expect(await shop.held()).toHaveLength(1);
  const owners = async () => Promise.all(['a', 'b', 'c'].map(async (user) => (await names(user)).length));
  await hear(stripe.completeCheckout(id, 'c'));
  expect(await owners()).toEqual([0, 0, 1]);
  await hear(stripe.updateCustomer(id, { uid: 'b' }));
  expect(await owners()).toEqual([0, 1, 0]);
  await hear(stripe.update(id, { metadata: { uid: 'a' } }));
  expect(await owners()).toEqual([1, 0, 0]);
  await hear(stripe.deleteCustomer(id));
  expect(await owners()).toEqual([0, 0, 0]);
});

test.each([
  ['trialing', true, true],
  ['unpaid', false, true],
  ['paused', false, true],
  ['incomplete', false, true],
  ['a_status_of_next_year', false, true],
  ['incomplete_expired', false, false],
  ['canceled', false, false],
])('a subscription that is %s: access %s, and off sale %s', async (status, access, offSale) => {
  const shop = await openWebShop('sqlite');
  await shop.hear(shop.stripe.subscribe('prod_premium', { ...MINE, status }));
  await shop.wait(20 * DAY);
  const tv = await shop.launch();
  expect(await shop.eventTypes()).toEqual(access ? ['purchase.delivered'] : []);
  expect(tv.has('premium')).toBe(access);
  await tv.buy('month');
  expect(shop.calls('buyItem')).toHaveLength(offSale ? 0 : 1);
});

test('a subscription that starts incomplete is delivered when it is paid', async () => {
  const { stripe, hear, eventTypes, wait } = await openWebShop('sqlite');
  const id = await hear(stripe.subscribe('prod_premium', { ...MINE, status: 'incomplete' }));
  await wait(HOUR);
  await hear(stripe.update(id, { status: 'active' }));
  expect(await eventTypes()).toEqual(['purchase.delivered']);
});

test('past_due has three days of grace, which later periods do not renew, and stays off sale', async () => {
  const shop = await openWebShop('sqlite');
  const { stripe, hear, wait, names, clock } = shop;
  const id = await hear(stripe.subscribe('prod_premium', MINE));
  clock.now += PERIOD;
  await hear(stripe.failRenewal(id));
  await wait(2 * DAY);
  expect(await names()).toEqual(['premium']);
  await wait(PERIOD - 2 * DAY);
  await hear(stripe.failRenewal(id));
  expect(await names()).toEqual([]);
  await (await shop.launch()).buy('month');
  expect(shop.calls('buyItem')).toEqual([]);
  await hear(stripe.update(id, { status: 'active' }));
  expect(await names()).toEqual(['premium']);
  expect(await shop.eventTypes()).toEqual([
    'purchase.delivered',
    'subscription.payment_failed',
    'entitlement.ended',
    'subscription.renewed',
  ]);
});

test.each([
  ['paid', 'active', 'subscription.renewed'],
  ['open', 'past_due', 'subscription.payment_failed'],
])('a period whose invoice is a draft is no renewal until that is %s', async (invoice, status, type) => {
  const { stripe, hear, wait, clock, names, eventTypes } = await openWebShop('sqlite');
  const id = await hear(stripe.subscribe('prod_premium', MINE));
  clock.now += PERIOD;
  stripe.renew(id);
  await hear(stripe.update(id, { latest_invoice: { id: 'in_1', status: 'draft' } }));
  await wait(HOUR);
  expect([await names(), await eventTypes()]).toEqual([['premium'], ['purchase.delivered']]);
  await hear(stripe.update(id, { status, latest_invoice: { id: 'in_1', status: invoice } }));
  expect([await names(), await eventTypes()]).toEqual([['premium'], ['purchase.delivered', type]]);
});

test('an invoice that stays a draft locks nobody out', async () => {
  const { stripe, hear, wait, clock, has, eventTypes } = await openWebShop('sqlite');
  const id = await hear(stripe.subscribe('prod_premium', MINE));
  clock.now += PERIOD;
  stripe.renew(id);
  await hear(stripe.update(id, { latest_invoice: { id: 'in_1', status: 'draft' } }));
  for (let day = 0; day < 5; day++) await wait(DAY);
  expect((await has()).premium.endsAt).toBe(START + 2 * PERIOD);
  expect(await eventTypes()).toEqual(['purchase.delivered', 'subscription.renewed']);
});

test('a plan that Stripe is seen not to renew ends after the usual grace', async () => {
  const { stripe, hear, wait, names } = await openWebShop('sqlite');
  await hear(stripe.subscribe('prod_premium', MINE));
  await wait(PERIOD + 3 * DAY - 1);
  expect(await names()).toEqual(['premium']);
  await wait(DAY);
  expect(await names()).toEqual([]);
});

test('a failed payment for a change of price takes none of the time that was paid for', async () => {
  const { stripe, hear, wait, names } = await openWebShop('sqlite');
  const id = await hear(stripe.subscribe('prod_premium', MINE));
  await wait(10 * DAY);
  const latest_invoice = { id: 'in_1', status: 'open', billing_reason: 'subscription_update' };
  await hear(stripe.update(id, { status: 'past_due', latest_invoice }));
  await wait(PERIOD - 11 * DAY);
  expect(await names()).toEqual(['premium']);
  await wait(DAY);
  expect(await names()).toEqual([]);
});

test('a change of product whose payment fails has the three days of grace too', async () => {
  const { stripe, hear, wait, names } = await openWebShop('sqlite');
  const id = await hear(stripe.subscribe('prod_premium', MINE));
  const items = [stripe.item('prod_sports')];
  await wait(10 * DAY);
  await hear(stripe.update(id, { items, status: 'past_due' }));
  expect(await names()).toEqual(['news', 'sports']);
  await wait(3 * DAY);
  expect(await names()).toEqual([]);
});

test('an old subscription that an event brings in is marked as delivered before, and its next product is not', async () => {
  const { stripe, hear, clock, server } = await openWebShop('sqlite');
  const { id } = stripe.subscribe('prod_premium', MINE);
  clock.now += 10 * DAY;
  await hear(stripe.updateCustomer(id, {}), stripe.update(id, { cancel_at_period_end: true }));
  await hear(stripe.update(id, { items: [stripe.item('prod_sports')] }));
  const delivered = (await server.events()).events.filter(({ type }) => type === 'purchase.delivered');
  expect(delivered.map(({ data }) => [data.productId, data.deliveredBefore])).toEqual([
    ['prod_sports', undefined],
    ['prod_premium', true],
  ]);
});

test.each([
  ['within the period', 0.5, { endsAt: START + PERIOD / 2, subscription: { renews: false } }],
  ['at its end', 1, { endsAt: START + PERIOD, subscription: { renews: false } }],
  ['several periods ahead', 3, { endsAt: START + PERIOD, subscription: { renews: true } }],
])('cancel_at %s', async (_, periods, expected) => {
  const { stripe, hear, has } = await openWebShop('sqlite');
  await hear(stripe.subscribe('prod_premium', { ...MINE, cancel_at: (START + periods * PERIOD) / 1000 }));
  expect((await has()).premium).toMatchObject(expected);
});

test('each item has its own product and end, however many there are, and one that leaves ends', async () => {
  const { stripe, hear, has, names } = await openWebShop('sqlite');
  const others = Array.from({ length: 10 }, (_, at) => stripe.item(`prod_extra${at}`));
  const items = [stripe.item('prod_sports', 7 * DAY), ...others, stripe.item('prod_premium')];
  const id = await hear(stripe.subscribe('prod_premium', { ...MINE, items }));
  expect(await has()).toMatchObject({
    sports: { endsAt: START + 7 * DAY },
    premium: { endsAt: START + PERIOD },
  });
  await hear(stripe.update(id, { items: items.slice(1) }));
  expect(await names()).toEqual(['premium']);
});

test('a Samsung subscriber who also subscribes on the web is reported once', async () => {
  const shop = await openWebShop('sqlite');
  await (await shop.launch()).buy('month');
  const created = shop.stripe.subscribe('prod_premium', MINE);
  for (const _repeat of [1, 2]) await shop.hear(created);
  expect((await shop.eventTypes()).filter((type) => type === 'subscription.overlapping')).toHaveLength(1);
});

test('a subscription that Stripe does not know is asked about for some days, and not for ever', async () => {
  const { stripe, hear, wait, server } = await openWebShop('sqlite');
  await hear(stripe.event('customer.subscription.created', { id: 'sub_elsewhere' }));
  for (let hour = 0; hour < 100; hour++) await wait(HOUR);
  expect(stripe.calls).toHaveLength(91);
  await expect(server.stripeAssign({ subscriptionId: 'sub_none', customerId: VIEWER })).rejects.toThrow(
    'no such',
  );
});

test('a wrong key is named as the cause, and never shown', async () => {
  const shop = await openWebShop('sqlite', { settings: { secretKey: 'sk_live_wrongOne' } });
  await shop.hear(shop.stripe.subscribe('prod_premium', MINE));
  await expect(shop.server.stripeLoad()).rejects.toThrow('refused the secret key');
  expect(JSON.stringify(shop.log)).toContain('refused the secret key');
  expect(JSON.stringify(shop.log) + (await storedText(shop.databaseUrl))).not.toContain('wrongOne');
});

test.each([
  [{ secretKey: 'pk_live_publishable' }, 'stripe.secretKey'],
  [{ webhookSecret: undefined }, 'stripe.webhookSecret'],
  [{ products: { prod_1: {} } }, 'entitlement'],
])('the option %j is refused', async (settings, named) => {
  await expect(openWebShop('sqlite', { settings })).rejects.toThrow(named);
});

test('the setting turns Stripe on and asks for its variables, which by themselves stop no server', async () => {
  const secrets = {
    STRIPE_SECRET_KEY: 'sk_live_madeUp',
    STRIPE_WEBHOOK_SECRET: 'whsec_madeUp',
    STRIPE_API_URL: 'http://stripe.invalid',
  };
  const setting = { billedBy: 'flix.example', products: PRODUCTS };
  const optionsOf = (stripe, env) =>
    someOptionsOf(
      { file: 'checkout.config.json', settings: { stripe }, env },
      'The server cannot start',
      'stripe',
    );

  expect(optionsOf(setting, secrets).stripe).toMatchObject({
    ...setting,
    secretKey: 'sk_live_madeUp',
    apiUrl: 'http://stripe.invalid',
  });
  expect(() => optionsOf(setting, {})).toThrow(/STRIPE_SECRET_KEY.*STRIPE_WEBHOOK_SECRET/s);
  const { server, log } = await openShop(
    optionsOf(undefined, { ...secrets, STRIPE_WEBHOOK_SECRET: undefined }),
  );
  await expect(server.stripeLoad()).rejects.toThrow('not set up');
  expect(JSON.stringify(log)).toContain('Stripe is off');
});

test('without the package, only a server that is set up for Stripe fails to start, and names the cure', async () => {
  vi.doMock('stripe', () => Promise.reject(new Error("Cannot find package 'stripe'")));
  await expect(openWebShop('sqlite')).rejects.toThrow('npm install stripe');
  const { server, reach } = await openShop();
  expect((await reach(`${BASE}/stripe/webhook`, { method: 'POST' })).status).toBe(404);
  await expect(server.stripeLoad()).rejects.toThrow('not set up');
  vi.doUnmock('stripe');
});
