import { CheckoutError, type ErrorCode } from '../../../base/error.js';
import type { WireError } from '../../../checkout/engine/wire.js';
import { WINDOW_SECONDS } from './limits.js';

/** An error whose HTTP status is not its code's usual one. */
export class StatusError extends CheckoutError {
  constructor(
    readonly status: number,
    code: ErrorCode,
    message: string,
  ) {
    super(code, message);
  }
}

export function badRequest(message: string): CheckoutError {
  return new CheckoutError('invalid-argument', message);
}

/** Any other code tells of a service behind this one, and is 502. */
const STATUSES: Partial<Record<ErrorCode, number>> = {
  'invalid-argument': 400,
  unauthorized: 401,
  'unknown-product': 404,
  'unknown-subscription': 404,
  'wrong-zone': 409,
  'invalid-settings': 409,
  'already-owned': 409,
  'purchase-pending': 409,
  'insufficient-balance': 409,
  'request-id-reused': 409,
  'payment-open-elsewhere': 409,
  'invalid-outside-plan': 400,
  'rate-limited': 429,
  unexpected: 500,
  'storage-damaged': 500,
  'storage-unavailable': 503,
};

const EXTRA_HEADERS: Record<number, Record<string, string>> = {
  401: { 'WWW-Authenticate': 'Bearer' },
  429: { 'Retry-After': `${WINDOW_SECONDS}` },
};

export function jsonReply(body: object, status = 200): Response {
  return new Response(JSON.stringify(body), {
    status,
    headers: {
      'Content-Type': 'application/json',
      'Cache-Control': 'no-store',
      ...EXTRA_HEADERS[status],
    },
  });
}

export function toWire({ code, message, retryable, samsungCode }: CheckoutError): WireError {
  return { code, message: code === 'unexpected' ? "See the server's log." : message, retryable, samsungCode };
}

export function errorReply(error: CheckoutError): Response {
  const status = error instanceof StatusError ? error.status : (STATUSES[error.code] ?? 502);
  return jsonReply({ error: toWire(error) }, status);
}

/** A store gets a bare status. Wallet knows these three and 200, and nothing else. */
export function storeErrorReply({ code }: CheckoutError): Response {
  const statuses: Partial<Record<ErrorCode, number>> = { unauthorized: 401, 'storage-unavailable': 503 };
  return new Response(null, { status: statuses[code] ?? 500 });
}
