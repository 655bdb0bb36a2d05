import { toCheckoutError } from '../../base/error.js';
import { errorFields } from '../http/log-fields.js';
import type { ServerLogger } from '../options.js';

/** Calls the seller's code and does not wait for it, so that it can neither fail nor delay Samsung's call. */
export function callHook<Argument>(
  logger: ServerLogger,
  hook: ((argument: Argument) => unknown) | undefined,
  argument: Argument,
): void {
  new Promise((resolve) => resolve(hook?.(argument))).catch((cause) =>
    logger.error({ errors: [errorFields(toCheckoutError(cause))] }, 'hook failed'),
  );
}
