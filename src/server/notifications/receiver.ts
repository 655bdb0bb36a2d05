import type { Context, Handler } from 'hono';
import { CheckoutError, type ErrorCode, toCheckoutError } from '../../base/error.js';
import { errorFields } from '../http/log-fields.js';
import type { ServerLogger } from '../options.js';

/** Wallet knows these, 200 and 500, and nothing else. */
const STATUSES: Partial<Record<ErrorCode, 401 | 503>> = { unauthorized: 401, 'storage-unavailable': 503 };

/** Names the check that failed, and nothing of the token. */
export function refusal(check: string): CheckoutError {
  return new CheckoutError('unauthorized', `The notification was refused (${check}).`);
}

/** jose's own words may quote the token. */
export function tokenRefusal(cause: unknown): never {
  const { code = 'unreadable', claim } = cause as { code?: string; claim?: string };
  throw refusal(claim ?? code);
}

/** A route for Samsung: a bare status and a line in the log. It has no rate limit, as Samsung has few addresses. */
export function receiver(
  route: string,
  logger: ServerLogger,
  receive: (c: Context) => Promise<void>,
): Handler {
  return async (c) => {
    try {
      await receive(c);
    } catch (cause) {
      const error = toCheckoutError(cause);
      const status = STATUSES[error.code] ?? 500;
      logger[status === 401 ? 'warn' : 'error']({ route, status, errors: [errorFields(error)] }, 'request');
      return c.body(null, status);
    }
    logger.info({ route, status: 200 }, 'request');
    return c.body(null, 200);
  };
}
