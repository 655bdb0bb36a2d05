import { CheckoutError } from '../../../base/error.js';
import { asDecimal, asFlag, asText, type Fields, parseFields } from '../../../base/fields.js';
import { badStatus, readBody, unreachable } from '../../../base/http.js';
import { withTimeout } from '../../../base/timeout.js';
import { asMoment, type CustomerFields, customerFieldsOf } from './facts.js';
import type { GalaxyStoreOptions } from './types.js';

const RECEIPT_URL = 'https://iap.samsungapps.com';
const STATUS_URL = 'https://devapi.samsungapps.com';
/** A reply is about a kilobyte. */
const MAX_REPLY_BYTES = 64 * 1024;
/** "No such order" and "bad ID". Any other failure may be Samsung's own. */
const REFUSALS = ['9135', '9153'];

export interface Receipt extends CustomerFields {
  status: 'success' | 'cancel' | 'fail';
  test: boolean;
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
}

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
    packageName: asText(reply.packageName),
    orderId: asText(reply.orderId),
    itemId: asText(reply.itemId),
    title: asText(reply.itemName),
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

/** `stop` cuts off the calls under way. */
export function createSamsung(options: GalaxyStoreOptions, send: typeof fetch, stop: AbortSignal): Samsung {
  const { packageName, accessToken, serviceAccountId } = options;
  const url = options.url?.replace(/\/+$/, '');

  async function ask<Answer>(
    call: string,
    address: string,
    read: (reply: Fields) => Answer | undefined,
    headers?: Record<string, string>,
  ): Promise<Answer> {
    const abort = new AbortController();
    const hangUp = (): void => abort.abort();
    async function exchange(): Promise<Answer> {
      stop.throwIfAborted();
      // A redirect would take the credentials elsewhere.
      const response = await send(address, { headers, redirect: 'manual', signal: abort.signal });
      const body = await readBody(response, { path: call, maxBytes: MAX_REPLY_BYTES });
      const answer = response.status < 500 && read(parseFields(body) ?? {});
      if (answer) return answer;
      throw response.ok ? unreadable(call) : badStatus(call, response.status);
    }
    stop.addEventListener('abort', hangUp);
    try {
      return await withTimeout(call, exchange());
    } catch (cause) {
      hangUp();
      throw cause instanceof CheckoutError ? cause : unreachable(call, cause);
    } finally {
      stop.removeEventListener('abort', hangUp);
    }
  }

  const receipts = `${url ?? RECEIPT_URL}/iap/v6/receipt`;
  const receipt: Samsung['receipt'] = (purchaseID) =>
    ask('The receipt call', `${receipts}?${new URLSearchParams({ purchaseID })}`, receiptOf);
  if (!accessToken || !serviceAccountId) return { receipt };

  const statuses = `${url ?? STATUS_URL}/iap/seller/v6/applications/${packageName}/purchases/subscriptions`;
  const headers = {
    Authorization: `Bearer ${accessToken}`,
    'service-account-id': serviceAccountId,
    'Content-Type': 'application/json',
  };
  return {
    receipt,
    status: (id) =>
      ask('The subscription status call', `${statuses}/${encodeURIComponent(id)}`, statusOf, headers),
  };
}
