import { sql } from 'kysely';
import * as v from 'valibot';
import { type CheckoutError, toCheckoutError } from '../../../base/error.js';
import { stripeFields } from '../../../settings/account-schema.js';
import { baseUrl, matching } from '../../../settings/fields.js';
import {
  defineFeature,
  type OperationsFor,
  operation,
  type Parts,
  type Reasoned,
  type ServerContext,
} from '../../core/feature.js';
import type { CustomerHoldings } from '../../core/ledger/read.js';
import { turnedOn } from '../../core/operations.js';
import { reply } from '../../core/replies.js';
import { page, recipient } from '../../core/requests.js';
import { tenantKey } from '../../platform/database/keys.js';
import type { Page } from '../../platform/database/page.js';
import { readText } from '../../platform/http/body.js';
import { errorReply, jsonReply, toWire } from '../../platform/http/replies.js';
import type { Route } from '../../platform/http/routes.js';
import { type JobHandler, retryWithinTheHour } from '../../platform/jobs/scheduler.js';
import type { Option, OptionTable } from '../../platform/options.js';
import { untilAborted } from '../../platform/waiting.js';
import { asUser, connectStripe, isLiveKey, type StripeApi, UnknownSubscription } from './api.js';
import { heldSubscriptions, recordParts, recordsSchema, stripeCustomerData } from './records.js';
import type { StripeEvent } from './schemas.js';
import {
  createSubscriptions,
  READ_JOB,
  type ReadRequest,
  readJob,
  type Subscriptions,
} from './subscriptions.js';
import { findSubscriptions, STRIPE_MIGRATIONS, type StripeDb } from './tables.js';
import type { StripeOptions, StripeRecord } from './types.js';

export interface StripeLoad {
  read: number;
  held: number;
  /** The rest follow in the background. */
  more: boolean;
}

export interface StripeOperations {
  /** Loads the subscriptions that Stripe already has, with no events. It answers after the first hundred. */
  stripeLoad(request?: Reasoned): Promise<StripeLoad>;
  /** Subscriptions that name no user or no known product, the oldest first. */
  stripeHeld(request?: Page): Promise<{ subscriptions: StripeRecord[] }>;
  /** Reads a subscription, and gives it to a customer whoever its metadata names. */
  stripeAssign(request: { subscriptionId: string; customerId: string } & Reasoned): Promise<CustomerHoldings>;
}

const LOAD_JOB = 'stripe-load';
const READS_AT_ONCE = 4;
/** About three days of tries, in which a key of the wrong account can be put right. */
const READS_OF_UNKNOWN = 90;
/** An invoice's event holds its lines. */
const MAX_EVENT_BYTES = 1024 * 1024;

function setting(field: keyof typeof stripeFields, goesWith: string): Option {
  return { schema: stripeFields[field], goesWith, fromSettings: (settings) => settings.stripe?.[field] };
}

/** Only the settings turn it on, since a seller's environment may hold Stripe's variables for another program. */
const OPTIONS: OptionTable = {
  secretKey: {
    variable: 'STRIPE_SECRET_KEY',
    schema: matching(/^[sr]k_[!-~]+$/, 'a secret or restricted key, which starts with sk_ or rk_'),
    secret: true,
    goesWith: 'products',
  },
  webhookSecret: {
    variable: 'STRIPE_WEBHOOK_SECRET',
    schema: matching(/^whsec_[!-~]+$/, "the webhook endpoint's secret, which starts with whsec_"),
    secret: true,
    goesWith: 'products',
  },
  apiUrl: { variable: 'STRIPE_API_URL', schema: v.optional(baseUrl) },
  billedBy: setting('billedBy', 'products'),
  manageUrl: setting('manageUrl', 'products'),
  customerKey: setting('customerKey', 'products'),
  products: setting('products', 'billedBy'),
};

/** The subscriptions that an event may have changed. */
async function subscriptionsIn(
  db: StripeDb,
  tenant: string,
  { type, data: { object } }: StripeEvent,
): Promise<string[]> {
  if (type.startsWith('customer.subscription.')) return object.id ? [object.id] : [];
  if (object.id && (type === 'customer.updated' || type === 'customer.deleted')) {
    const found = await findSubscriptions(db, tenant, 'payer_key', object.id.toLowerCase());
    return found.map(({ record }) => record.subscriptionId);
  }
  const id = object.subscription ?? object.parent?.subscription_details?.subscription;
  return id ? [id] : [];
}

/** It only schedules reads, and so answers at once. */
function webhook(
  { config, database, scheduler }: ServerContext,
  live: boolean,
  connect: () => Promise<StripeApi>,
): Route {
  async function scheduleReads(trx: StripeDb, event: StripeEvent): Promise<void> {
    const referenceId = asUser(event.data.object.client_reference_id);
    for (const subscriptionId of await subscriptionsIn(trx, tenantKey(config), event)) {
      await scheduler.schedule(
        trx,
        readJob(referenceId ? 'checkout' : 'event', { subscriptionId, referenceId }, config.now()),
      );
    }
  }
  return {
    name: 'stripe',
    method: 'POST',
    path: '/stripe/webhook',
    access: 'store',
    async answer({ c }) {
      const body = await readText(c, MAX_EVENT_BYTES);
      const event = await (await connect()).verify(body, c.req.header('Stripe-Signature') ?? '');
      if (event.livemode === live) await database.transact((trx: StripeDb) => scheduleReads(trx, event));
      else
        config.logger.warn(
          { livemode: event.livemode },
          "Stripe event ignored: it is not of the secret key's mode",
        );
      return { received: true };
    },
    // Stripe's dashboard shows the seller this reply.
    answerError: (error) =>
      error.code === 'unauthorized' ? jsonReply({ error: toWire(error) }, 400) : errorReply(error),
  };
}

interface Reader extends Pick<Subscriptions, 'read'> {
  loadPage(after?: string): Promise<StripeLoad>;
}

function operations(context: ServerContext, reader?: Reader): OperationsFor<StripeOperations> {
  const on = (): Reader => turnedOn(reader, 'Stripe', 'stripe.md');
  return {
    stripeLoad: operation({
      summary: "Load Stripe's existing subscriptions, with no events",
      input: v.object({}),
      output: v.object({ read: reply.number, held: reply.number, more: reply.flag }),
      role: 'admin',
      changes: true,
      async run(_, call) {
        const { loadPage } = on();
        await context.database.transact((trx) => call.audit(trx));
        return loadPage();
      },
    }),
    stripeHeld: operation({
      summary: 'List the Stripe subscriptions that name no user or no known product',
      input: v.object(page),
      output: v.object({ subscriptions: recordsSchema }),
      role: 'read',
      run: async (request) => ({ subscriptions: await heldSubscriptions(context, request) }),
    }),
    stripeAssign: operation({
      summary: 'Give a Stripe subscription to a customer',
      input: v.object({
        subscriptionId: matching(/^sub_\w{1,200}$/, 'an ID that starts with sub_'),
        customerId: recipient,
      }),
      output: reply.holdings,
      role: 'support',
      changes: true,
      async run({ subscriptionId, customerId }, by) {
        await on().read(subscriptionId, { assignTo: customerId, by });
        return context.ledgers.holdings(customerId);
      },
    }),
  };
}

function startStripe(context: ServerContext, options: StripeOptions): Parts {
  const { config, database, scheduler, metrics } = context;
  const { logger, now } = config;
  const tenant = tenantKey(config);
  const live = isLiveKey(options.secretKey);
  let api: Promise<StripeApi> | undefined;
  const connect = (): Promise<StripeApi> => (api ??= connectStripe(options, config.fetch));
  const { read, load } = createSubscriptions(context, options, connect);

  const held = metrics.gauge('stripe_held', 'Stripe subscriptions that name no user or no known product.');
  metrics.onScrape(async () => {
    const count = sql<{ count: number }>`select count(*) as count from stripe_subscriptions
      where held_since is not null and tenant = ${tenant}`;
    held.set(Number((await database.query((db) => count.execute(db))).rows[0]?.count));
  });

  async function loadPage(after?: string, signal?: AbortSignal): Promise<StripeLoad> {
    const { subscriptions, unreadable, next } = await (await connect()).subscriptions(after);
    const loaded: StripeLoad = { read: subscriptions.length, held: 0, more: next !== undefined };
    for (const subscription of subscriptions) {
      signal?.throwIfAborted();
      if (await load(subscription)) loaded.held++;
    }
    await database.transact(async (trx) => {
      // Their own jobs say what is wrong with them, and hold up no other.
      for (const subscriptionId of unreadable)
        await scheduler.schedule(trx, readJob('time', { subscriptionId }, now()));
      if (next) await scheduler.schedule(trx, { kind: LOAD_JOB, key: next, data: next, dueAt: now() });
    });
    logger.info(loaded, next ? 'loading from Stripe' : 'loaded from Stripe');
    return loaded;
  }

  const readHandler: JobHandler<ReadRequest> = {
    atOnce: () => READS_AT_ONCE,
    async run({ data: { subscriptionId, referenceId }, attempts }, signal) {
      await untilAborted(read(subscriptionId, { referenceId }), signal).catch((error) => {
        if (!(error instanceof UnknownSubscription && attempts >= READS_OF_UNKNOWN)) throw error;
        logger.warn({ subscriptionId }, 'Stripe does not know this subscription, so it is no longer read');
      });
    },
    retryAt: retryWithinTheHour,
  };
  const loadHandler: JobHandler<string> = {
    atOnce: () => 1,
    run: async ({ data }, signal) => void (await untilAborted(loadPage(data, signal), signal)),
    retryAt: retryWithinTheHour,
  };

  /** What was bought in test mode ends at its next read, which need not wait for a day. */
  async function leaveTestMode(trx: StripeDb): Promise<void> {
    const { rows } = await sql<{
      id: string;
    }>`select id from stripe_subscriptions where live = 0 and tenant = ${tenant}`.execute(trx);
    for (const { id } of rows) await scheduler.schedule(trx, readJob('time', { subscriptionId: id }, now()));
  }

  return {
    operations: operations(context, { read, loadPage }),
    routes: [webhook(context, live, connect)],
    jobs: { [READ_JOB]: readHandler, [LOAD_JOB]: loadHandler },
    async prepare() {
      await connect();
      if (live) await database.transact(leaveTestMode);
      else if (config.zone === 'PRD')
        logger.warn({}, 'The Stripe key is of test mode, so live subscriptions unlock nothing');
    },
    async refresh({ customerId }, by) {
      const found = await database.query((db) => findSubscriptions(db, tenant, 'customer', customerId));
      const problems: CheckoutError[] = [];
      for (const { record } of found) {
        await read(record.subscriptionId, { by }).catch((cause) => problems.push(toCheckoutError(cause)));
      }
      return found.length ? problems : undefined;
    },
  };
}

export const stripe = defineFeature<{ stripe?: StripeOptions }>({
  options: { stripe: { fields: OPTIONS } },
  migrations: STRIPE_MIGRATIONS,
  customerData: stripeCustomerData,
  start(context, { stripe: options }) {
    if (options?.products) return { ...recordParts(context), ...startStripe(context, options) };
    if (options) context.config.logger.warn({}, 'Stripe is off: it has secrets, but no "stripe" setting');
    return { ...recordParts(context), operations: operations(context) };
  },
});
