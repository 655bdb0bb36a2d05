import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { onTestFinished } from 'vitest';

export const PERIOD = 30 * 86_400_000;
const WEBHOOK_SECRET = 'whsec_made_up_for_tests';

/**
 * As much of Stripe as the server reads, on loopback, for the real SDK. Each action changes the present state and
 * returns its event. Nothing is sent until a test says so, so events can be late, repeated, reordered or lost.
 */
export async function openFakeStripe(now: () => number, { livemode = true } = {}) {
  const secretKey = `sk_${livemode ? 'live' : 'test'}_madeUp`;
  const seconds = (time = now()) => Math.floor(time / 1000);
  const subscriptions = new Map();
  const customers = new Map();
  const sessions = [];
  let made = 0;
  const newId = (prefix) => `${prefix}_${livemode ? 'Live' : 'Test'}${++made}`;

  const error = (type, message, code?) => ({ error: { type, message, code } });
  const missing = (c) => c.json(error('invalid_request_error', 'No such object', 'resource_missing'), 404);
  const expands = (c, field) =>
    Object.entries(c.req.query()).some(([key, path]) => key.startsWith('expand') && path.endsWith(field));
  const expanded = (c, { customer, latest_invoice = null, ...subscription }) => ({
    ...subscription,
    customer: expands(c, 'customer') ? customers.get(customer) : customer,
    latest_invoice: expands(c, 'latest_invoice') ? latest_invoice : (latest_invoice?.id ?? null),
  });
  /** A subscription holds only its first items. */
  const shown = (c, { items, ...subscription }) =>
    expanded(c, {
      ...subscription,
      items: { object: 'list', data: items.slice(0, 10), has_more: items.length > 10 },
    });
  function page(c, all, show = (row) => row) {
    const start = all.findIndex(({ id }) => id === c.req.query('starting_after')) + 1;
    const end = start + Number(c.req.query('limit') ?? 10);
    return c.json({ object: 'list', data: all.slice(start, end).map(show), has_more: end < all.length });
  }

  const api = new Hono()
    .use(async (c, next) => {
      fake.calls.push(c.req.path);
      if (c.req.header('Authorization') !== `Bearer ${secretKey}`) {
        return c.json(
          error('invalid_request_error', `Invalid API Key: ${c.req.header('Authorization')}`),
          401,
        );
      }
      if (fake.down) return c.json(error('api_error', 'Down'), 500);
      await next();
      await fake.beforeReply?.();
    })
    .get('/v1/subscriptions', (c) => {
      const all = [...subscriptions.values()].reverse();
      const listed =
        c.req.query('status') === 'all' ? all : all.filter(({ status }) => status !== 'canceled');
      return page(c, listed, (subscription) => shown(c, subscription));
    })
    .get('/v1/subscriptions/:id', (c) => {
      const subscription = subscriptions.get(c.req.param('id'));
      return subscription ? c.json(shown(c, subscription)) : missing(c);
    })
    .get('/v1/subscription_items', (c) => page(c, subscriptions.get(c.req.query('subscription')).items))
    .get('/v1/checkout/sessions', (c) =>
      page(
        c,
        sessions.filter(({ subscription }) => subscription === c.req.query('subscription')),
      ),
    )
    .notFound(missing);

  const listener = serve({ fetch: api.fetch, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false });
  await once(listener, 'listening');
  onTestFinished(() => void listener.close());

  /** `object` is as it was then, as in a real event. */
  function event(type, object, fields = {}) {
    const body = JSON.stringify({
      id: newId('evt'),
      object: 'event',
      type,
      livemode,
      data: { object },
      ...fields,
    });
    return {
      id: object.id,
      send(serverUrl, send, { secret = WEBHOOK_SECRET, signedAt = Date.now(), sent = body } = {}) {
        const time = seconds(signedAt);
        const signature = createHmac('sha256', secret).update(`${time}.${body}`).digest('hex');
        const headers = { 'Stripe-Signature': `t=${time},v1=${'0'.repeat(64)},v1=${signature}` };
        return send(`${serverUrl}/stripe/webhook`, { method: 'POST', headers, body: sent });
      },
    };
  }

  const item = (product, period = PERIOD) => ({
    id: newId('si'),
    price: { id: newId('price'), product },
    current_period_start: seconds(),
    current_period_end: seconds(now() + period),
  });
  function update(id, fields, type = 'customer.subscription.updated') {
    return event(type, Object.assign(subscriptions.get(id), fields));
  }
  function startNextPeriod(id, status, type) {
    const subscription = Object.assign(subscriptions.get(id), { status });
    for (const one of subscription.items) {
      one.current_period_start = one.current_period_end;
      one.current_period_end += PERIOD / 1000;
    }
    return event(type, { id: newId('in'), parent: { subscription_details: { subscription: id } } });
  }

  const fake = {
    /** The server's secrets and address for it. */
    options: {
      secretKey,
      webhookSecret: WEBHOOK_SECRET,
      apiUrl: `http://127.0.0.1:${(listener.address() as AddressInfo).port}`,
    },
    calls: [],
    down: false,
    /** Holds up a reply that has already been made. */
    beforeReply: undefined,
    subscriptions,
    event,
    item,
    update,
    subscribe(product, { metadata = {}, customerMetadata = {}, invoicePrefix = null, ...fields } = {}) {
      const customer = {
        id: newId('cus'),
        object: 'customer',
        metadata: customerMetadata,
        invoice_prefix: invoicePrefix,
      };
      const id = newId('sub');
      customers.set(customer.id, customer);
      subscriptions.set(id, {
        id,
        object: 'subscription',
        livemode,
        customer: customer.id,
        metadata,
        status: 'active',
        start_date: seconds(),
        cancel_at: null,
        cancel_at_period_end: false,
        ended_at: null,
        items: [item(product)],
      });
      return update(id, fields, 'customer.subscription.created');
    },
    completeCheckout(subscription, client_reference_id) {
      sessions.push({ id: newId('cs'), subscription, client_reference_id, metadata: {} });
      return event('checkout.session.completed', sessions.at(-1));
    },
    renew: (id) => startNextPeriod(id, 'active', 'invoice.paid'),
    failRenewal: (id) => startNextPeriod(id, 'past_due', 'invoice.payment_failed'),
    end: (id) => update(id, { status: 'canceled', ended_at: seconds() }, 'customer.subscription.deleted'),
    updateCustomer: (subscription, metadata) =>
      event(
        'customer.updated',
        Object.assign(customers.get(subscriptions.get(subscription).customer), { metadata }),
      ),
    deleteCustomer(subscription) {
      const id = subscriptions.get(subscription).customer;
      fake.end(subscription);
      customers.set(id, { id, object: 'customer', deleted: true });
      return event('customer.deleted', { id });
    },
  };
  return fake;
}
