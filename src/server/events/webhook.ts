import { Webhook } from 'standardwebhooks';
import { badStatus, unreachable } from '../../base/http.js';
import type { CheckoutEvent } from './types.js';

const CALL = 'The webhook';

export type SendEvent = (event: CheckoutEvent, signal: AbortSignal) => Promise<unknown>;

/** Sends Standard Webhooks. Only a 2xx answer counts, and a redirect is not followed. */
export function webhookSender(url: string, secret: string, send: typeof fetch): SendEvent {
  const signer = new Webhook(secret);
  return async ({ id, type, timestamp, data }, signal) => {
    const body = JSON.stringify({ type, timestamp, data });
    // The receiver compares this with its own clock, so it is never the `now` option's time.
    const sentAt = new Date();
    const headers = {
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': `${Math.floor(sentAt.getTime() / 1000)}`,
      'webhook-signature': signer.sign(id, sentAt, body),
    };
    const response = await send(url, { method: 'POST', headers, body, redirect: 'manual', signal }).catch(
      (cause) => Promise.reject(unreachable(CALL, cause?.cause ?? cause)),
    );
    response.body?.cancel().catch(() => {});
    if (!response.ok) throw badStatus(CALL, response.status);
  };
}
