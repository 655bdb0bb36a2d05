/** Why something failed. The store shows the code to viewers, who can quote it to support. */
export type ErrorCode =
  // Reaching Samsung, or the seller's server
  | 'network'
  | 'timeout'
  | 'http-status'
  | 'bad-response'
  | 'response-too-large'
  | 'bad-check-value'
  | 'too-many-pages'
  | 'dpi-refused'
  | 'unreadable-row'
  | 'unknown-product-type'
  // The TV
  | 'webapis-missing'
  | 'billing-missing'
  | 'sso-missing'
  | 'unsupported-country'
  | 'signed-out'
  | 'sign-in-failed'
  | 'sign-in-unavailable'
  | 'account-changed'
  // Keeping the ledger
  | 'storage-unavailable'
  | 'storage-damaged'
  | 'storage-newer'
  // Buying and spending
  | 'unknown-product'
  | 'already-owned'
  | 'purchase-pending'
  | 'payment-in-progress'
  | 'payment-failed'
  | 'payment-unconfirmed'
  | 'insufficient-balance'
  | 'request-id-reused'
  | 'unknown-subscription'
  | 'price-changed'
  | 'payment-open-elsewhere'
  // Plans that somebody else bills
  | 'outside-plans-unavailable'
  | 'invalid-outside-plan'
  | 'overlapping-plans'
  // The seller's server
  | 'unauthorized'
  | 'wrong-zone'
  | 'rate-limited'
  // Mistakes in the calling program or its settings
  | 'invalid-settings'
  | 'invalid-argument'
  | 'unexpected';

export interface ErrorDetails {
  retryable?: boolean;
  samsungCode?: string;
  cause?: unknown;
}

/** The one error that this package throws, rejects with or reports. */
export class CheckoutError extends Error {
  override readonly name = 'CheckoutError';
  readonly code: ErrorCode;
  /** Whether the same call may work later, with nothing changed. */
  readonly retryable: boolean;
  /** DPI's `CPStatus`, or the code of a webapis error. */
  readonly samsungCode?: string;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message);
    this.code = code;
    this.retryable = details.retryable === true;
    this.samsungCode = details.samsungCode;
    // Old engines ignore the second argument of Error.
    (this as { cause?: unknown }).cause = details.cause;
  }
}

export function toCheckoutError(cause: unknown): CheckoutError {
  if (cause instanceof CheckoutError) return cause;
  return new CheckoutError('unexpected', `Unexpected failure: ${describe(cause)}`, { cause });
}

/** The words of anything thrown. webapis errors have a message but are not Errors. */
export function describe(cause: unknown): string {
  return String((cause as { message?: unknown } | null | undefined)?.message || cause);
}
