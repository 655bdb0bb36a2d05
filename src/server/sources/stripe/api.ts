import type Stripe from 'stripe';
import * as v from 'valibot';
import { CheckoutError } from '../../../base/error.js';
import { badStatus, unreachable } from '../../../base/http.js';
import { isName } from '../../../checkout/ledger/balances.js';
import { own } from '../../../checkout/ledger/by-name.js';
import { isPlaceholderId } from '../../../checkout/ledger/customer-id.js';
import { StatusError } from '../../platform/http/replies.js';
import { refusal } from '../../platform/notifications.js';
import {
  customerSchema,
  eventSchema,
  itemSchema,
  type StripeEvent,
  type StripeSubscription,
  sessionSchema,
  subscriptionSchema,
} from './schemas.js';
import type { StripeOptions } from './types.js';

const TIMEOUT_MS = 10_000;
/** The most that Stripe allows. */
const PAGE_SIZE = 100;

export interface SubscriptionPage {
  subscriptions: StripeSubscription[];
  /** The IDs of those that came in a shape that we cannot read. */
  unreadable: string[];
  /** Where the next page starts, if there is one. */
  next?: string;
}

/** Stripe through its SDK. Each call rejects with an error of ours, since Stripe's may quote the key. */
export interface StripeApi {
  /** Throws `unauthorized` unless Stripe signed this body in the last five minutes. */
  verify(body: string, signature: string): Promise<StripeEvent>;
  subscription(id: string): Promise<StripeSubscription>;
  subscriptions(after?: string): Promise<SubscriptionPage>;
  /** The seller's user, from the subscription's metadata, else its customer's, else its Checkout session. */
  userOf(subscription: StripeSubscription): Promise<string | undefined>;
}

export class UnknownSubscription extends StatusError {
  constructor() {
    super(404, 'invalid-argument', "Stripe has no such subscription in this key's account and mode.");
  }
}

async function loadSdk(): Promise<typeof Stripe> {
  try {
    return (await import('stripe')).default;
  } catch (cause) {
    const message = 'Stripe is set up, but its package could not be loaded. Run: npm install stripe';
    throw new CheckoutError('invalid-settings', message, { cause });
  }
}

function addressOf(apiUrl: string): Pick<Stripe.StripeConfig, 'host' | 'port' | 'protocol'> {
  const { hostname, port, protocol } = new URL(apiUrl);
  const isPlain = protocol === 'http:';
  return { host: hostname, port: port || (isPlain ? 80 : 443), protocol: isPlain ? 'http' : 'https' };
}

const statusOf = (cause: unknown): number | undefined => (cause as { statusCode?: number }).statusCode;

function failure(cause: unknown): never {
  const status = statusOf(cause);
  if (status === 401 || status === 403) {
    const message = `Stripe refused the secret key (HTTP ${status}). Check it, and what it is allowed to read.`;
    throw new CheckoutError('invalid-settings', message);
  }
  if (status === 404) throw new UnknownSubscription();
  throw status ? badStatus('Stripe', status) : unreachable('Stripe', cause);
}

function parse<Output>(schema: v.GenericSchema<unknown, Output>, value: unknown): Output {
  const read = v.safeParse(schema, value, { abortEarly: true });
  if (read.success) return read.output;
  const field = v.getDotPath(read.issues[0]) ?? 'reply';
  throw new CheckoutError('bad-response', `Stripe's "${field}" could not be read.`, { retryable: true });
}

export function asUser(value: unknown): string | undefined {
  return typeof value === 'string' && isName(value) && !isPlaceholderId(value) ? value : undefined;
}

export function isLiveKey(secretKey: string): boolean {
  return !/^[a-z]+_test_/.test(secretKey);
}

export async function connectStripe(options: StripeOptions, send: typeof fetch): Promise<StripeApi> {
  const { secretKey, webhookSecret, apiUrl, customerKey = 'customerId' } = options;
  const Sdk = await loadSdk();
  const stripe = new Sdk(secretKey, {
    ...(apiUrl ? addressOf(apiUrl) : {}),
    httpClient: Sdk.createFetchHttpClient(send),
    timeout: TIMEOUT_MS,
    // A job that fails is tried again.
    maxNetworkRetries: 0,
    telemetry: false,
  });

  async function withAllItems(subscription: StripeSubscription): Promise<StripeSubscription> {
    if (!subscription.items.has_more) return subscription;
    const list = stripe.subscriptionItems.list({ subscription: subscription.id, limit: PAGE_SIZE });
    const items = await list.autoPagingToArray({ limit: 10 * PAGE_SIZE }).catch(failure);
    return { ...subscription, items: { data: parse(v.array(itemSchema), items) } };
  }

  async function userOfCustomer({ customer }: StripeSubscription): Promise<string | undefined> {
    const whole =
      typeof customer === 'string'
        ? parse(customerSchema, await stripe.customers.retrieve(customer).catch(failure))
        : customer;
    return asUser(own(whole?.metadata, customerKey));
  }

  async function userOfSession({ id }: StripeSubscription): Promise<string | undefined> {
    // A seller who does not use Checkout may not let the key read it.
    const sessions = await stripe.checkout.sessions
      .list({ subscription: id, limit: 1 })
      .catch((cause) => (statusOf(cause) === 403 || statusOf(cause) === 404 ? undefined : failure(cause)));
    const [session] = parse(v.array(sessionSchema), sessions?.data ?? []);
    return asUser(own(session?.metadata, customerKey)) ?? asUser(session?.client_reference_id);
  }

  return {
    async verify(body, signature) {
      // Stripe signs by the real time, so this never goes by the `now` option.
      const event = await stripe.webhooks
        .constructEventAsync(body, signature, webhookSecret)
        .catch(() => Promise.reject(refusal('Stripe-Signature, or its time')));
      return parse(eventSchema, event);
    },
    async subscription(id) {
      const reply = await stripe.subscriptions
        .retrieve(id, { expand: ['customer', 'latest_invoice'] })
        .catch(failure);
      return withAllItems(parse(subscriptionSchema, reply));
    },
    async subscriptions(after) {
      const { data, has_more } = await stripe.subscriptions
        .list({
          status: 'all',
          limit: PAGE_SIZE,
          starting_after: after,
          expand: ['data.customer', 'data.latest_invoice'],
        })
        .catch(failure);
      const page: SubscriptionPage = {
        subscriptions: [],
        unreadable: [],
        next: has_more ? data.at(-1)?.id : undefined,
      };
      for (const row of data) {
        const read = v.safeParse(subscriptionSchema, row);
        if (read.success) page.subscriptions.push(await withAllItems(read.output));
        else page.unreadable.push(row.id);
      }
      return page;
    },
    userOf: async (subscription) =>
      asUser(own(subscription.metadata, customerKey)) ??
      (await userOfCustomer(subscription)) ??
      userOfSession(subscription),
  };
}
