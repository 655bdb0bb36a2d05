import { createHash } from 'node:crypto';
import { type CheckoutError, describe } from '../../dpi/error.js';

/** Enough to follow one customer through the log, and of no use as their ID. */
export function customerTag(customerId: string): string {
  return createHash('sha256').update(customerId).digest('hex').slice(0, 8);
}

/** An error as the log has it. DPI's and a database's words may quote the customer. */
export function errorFields({ code, message, cause }: CheckoutError, customerId?: string): object {
  const scrub = (text: string): string => (customerId ? text.replaceAll(customerId, '[customer]') : text);
  const detail = (code === 'unexpected' && (cause as Error | undefined)?.stack) || (cause && describe(cause));
  return { code, message: scrub(message), cause: detail ? scrub(String(detail)) : undefined };
}
