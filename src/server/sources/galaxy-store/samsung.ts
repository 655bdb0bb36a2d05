import { CheckoutError } from '../../../base/error.js';
import { asDecimal, asFlag, asText, type Fields, parseFields } from '../../../base/fields.js';
import { badStatus, readBody, unreachable } from '../../../base/http.js';
import { withTimeout } from '../../../base/timeout.js';
import { asMoment, type CustomerFields, customerFieldsOf, withBoundedText } from './facts.js';
import type { GalaxyStoreOptions } from './types.js';

const RECEIPT_URL = 'https://iap.samsungapps.com';
const STATUS_URL = 'https://devapi.samsungapps.com';
/** A reply is about a kilobyte. */
const MAX_REPLY_BYTES = 64 * 1024;
const LONGEST_TITLE = 200;
/** "No such order" and "bad ID". Any other failure may be Samsung's own. */
const REFUSALS = ['9135', '9153'];

export interface Receipt extends CustomerFields {
  status: 'success' | 'cancel' | 'fail';
  test: boolean;
  /** The phone app has used it up. */
  consumed?: boolean;
  packageName?: string;
  orderId?: string;
  itemId?: string;
  title?: string;
  price?: string;
  currency?: string;
  paidAt?: number;
}

export interface SubscriptionStatus {
  active: boolean;
  endsAt: number;
  graceEndsAt?: number;
  itemId?: string;
  firstPurchaseId?: string;
  /** When the call began. An old record may lack it. */
  askedAt?: number;
  /** Samsung has signed an event since, which counts for more. */
  outdated?: boolean;
}

/** Each call rejects unless Samsung gave a definite answer. */
export interface Samsung {
  receipt(purchaseId: string): Promise<Receipt>;
  /** Absent without credentials. */
  status?(purchaseId: string): Promise<SubscriptionStatus>;
  /** The same for a purchase that may be no subscription, and then resolves to null. */
  statusIfAny?(purchaseId: string): Promise<SubscriptionStatus | null>;
}

const CALLS = { receipt: 'The receipt call', status: 'The subscription status call' };
type CallName = keyof typeof CALLS;

function unreadable(call: string): CheckoutError {
  return new CheckoutError('bad-response', `${call} gave no definite answer.`, { retryable: true });
}

function receiptOf(reply: Fields): Receipt | undefined {
  const status = asText(reply.status)?.toLowerCase();
  if (status === 'fail' && REFUSALS.includes(asText(reply.errorCode) ?? '')) return { status, test: false };
  if (status !== 'success' && status !== 'cancel') return undefined;
  return {
    status,
    test: asText(reply.mode)?.toUpperCase() === 'TEST',
    consumed: asFlag(reply.consumeYN) || undefined,
    packageName: asText(reply.packageName),
    orderId: asText(reply.orderId),
    itemId: asText(reply.itemId),
    title: asText(reply.itemName)?.slice(0, LONGEST_TITLE),
    price: asDecimal(reply.paymentAmount),
    currency: /^[A-Z]{3}$/.exec(asText(reply.currencyCode) ?? '')?.[0],
    paidAt: asMoment(reply.purchaseDate),
    ...customerFieldsOf(reply),
  };
}

function statusOf(reply: Fields): SubscriptionStatus | undefined {
  const status = asText(reply.subscriptionStatus)?.toUpperCase();
  const endsAt = asMoment(reply.subscriptionEndDate);
  if (!status || !endsAt) return undefined;
  return {
    active: status === 'ACTIVE',
    endsAt,
    graceEndsAt: asFlag(reply.gracePeriodYN) ? asMoment(reply.gracePeriodEndDate) : undefined,
    itemId: asText(reply.itemID),
    firstPurchaseId: asText(reply.subscriptionFirstPurchaseID),
  };
}

/** `stop` cuts off the calls under way. `count` hears of each call's result: `ok`, or an error's code. */
export function createSamsung(
  options: GalaxyStoreOptions,
  send: typeof fetch,
  stop: AbortSignal,
  count: (call: CallName, result: string) => void,
): Samsung {
  const { packageName, accessToken, serviceAccountId } = options;
  const url = options.url?.replace(/\/+$/, '');

  async function ask<Answer>(
    name: CallName,
    address: string,
    read: (reply: Fields, httpStatus: number) => Answer | undefined,
    headers?: Record<string, string>,
  ): Promise<Answer> {
    const call = CALLS[name];
    const abort = new AbortController();
    const hangUp = (): void => abort.abort();
    async function exchange(): Promise<Answer> {
      stop.throwIfAborted();
      // A redirect would take the credentials elsewhere.
      const response = await send(address, { headers, redirect: 'manual', signal: abort.signal });
      const body = await readBody(response, { path: call, maxBytes: MAX_REPLY_BYTES });
      const answer =
        response.status < 500 ? read(withBoundedText(parseFields(body) ?? {}), response.status) : undefined;
      if (answer !== undefined) return answer;
      throw response.ok ? unreadable(call) : badStatus(call, response.status);
    }
    stop.addEventListener('abort', hangUp);
    try {
      const answer = await withTimeout(call, exchange());
      count(name, 'ok');
      return answer;
    } catch (cause) {
      hangUp();
      const error = cause instanceof CheckoutError ? cause : unreachable(call, cause);
      if (!stop.aborted) count(name, error.code);
      throw error;
    } finally {
      stop.removeEventListener('abort', hangUp);
    }
  }

  const receipts = `${url ?? RECEIPT_URL}/iap/v6/receipt`;
  const receipt: Samsung['receipt'] = (purchaseID) =>
    ask('receipt', `${receipts}?${new URLSearchParams({ purchaseID })}`, receiptOf);
  if (!accessToken || !serviceAccountId) return { receipt };

  const statuses = `${url ?? STATUS_URL}/iap/seller/v6/applications/${packageName}/purchases/subscriptions`;
  const headers = {
    Authorization: `Bearer ${accessToken}`,
    'service-account-id': serviceAccountId,
    'Content-Type': 'application/json',
  };
  const addressOf = (id: string): string => `${statuses}/${encodeURIComponent(id)}`;
  return {
    receipt,
    status: (id) => ask('status', addressOf(id), statusOf, headers),
    statusIfAny: (id) =>
      ask(
        'status',
        addressOf(id),
        (reply, code) => (code === 400 || code === 404 ? null : statusOf(reply)),
        headers,
      ),
  };
}
