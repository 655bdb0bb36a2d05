import { CheckoutError } from '../base/error.js';
import { asText, type Fields, parseFields } from '../base/fields.js';
import type { DpiPath } from './types.js';

/** The only two result codes that Samsung documents. */
export const SUCCESS = '100000';
export const UNKNOWN_APP = '400111';

export function badResponse(call: string, fault: string): CheckoutError {
  return new CheckoutError('bad-response', `The reply to ${call} ${fault}. Try again later.`, {
    retryable: true,
  });
}

/** The fields of a reply that reports success. Any other is thrown, with Samsung's code and words. */
export function readReply(path: DpiPath, body: string): Fields {
  const reply = parseFields(body);
  const status = asText(reply?.CPStatus)?.trim();
  if (!reply || !status) throw badResponse(path, 'is not JSON with a CPStatus');
  if (status === SUCCESS) return reply;
  throw new CheckoutError(
    'dpi-refused',
    `DPI refused ${path}: ${status} ${asText(reply.CPResult) || ''}. See Help > Error Code in the DPI portal.`,
    // Waiting does not mend an unknown app ID. Of any other failure we cannot tell.
    { samsungCode: status, retryable: status !== UNKNOWN_APP },
  );
}

export function requireEcho(path: DpiPath, echoed: unknown, sent: string): void {
  if (asText(echoed) !== sent) throw badResponse(path, `is not about ${sent}`);
}
