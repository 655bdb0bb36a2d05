interface Outcome {
  readonly charges: boolean;
  /** The `payResult` that the app is given, or how it goes without one. */
  readonly answer: 'SUCCESS' | 'CANCEL' | 'FAILED' | 'FAIL' | 'error' | 'throw' | 'none';
}

const charged = (answer: Outcome['answer']): Outcome => ({ charges: true, answer });
const free = (answer: Outcome['answer']): Outcome => ({ charges: false, answer });

/** Every way that `buyItem` can end, and whether the viewer pays. */
export const PAYMENT_OUTCOMES = {
  pay: charged('SUCCESS'),
  'no-invoice-id': charged('SUCCESS'),
  'listed-late': charged('SUCCESS'),
  'double-callback': charged('SUCCESS'),
  'lose-result': charged('FAILED'),
  'charged-cancel': charged('CANCEL'),
  'charged-error': charged('error'),
  'charged-no-callback': charged('none'),
  cancel: free('CANCEL'),
  fail: free('FAILED'),
  'fail-short': free('FAIL'),
  error: free('error'),
  throw: free('throw'),
  'false-success': free('SUCCESS'),
  'no-callback': free('none'),
} as const;

export type PaymentOutcome = keyof typeof PAYMENT_OUTCOMES;

export const DEFAULT_LISTING_DELAY_MS = 60_000;
