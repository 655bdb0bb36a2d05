import { CheckoutError } from './error.js';

/** The time that Samsung's guide allows a call. */
export const CALL_TIMEOUT_MS = 10_000;

export function withTimeout<T>(call: string, work: Promise<T>, timeoutMs = CALL_TIMEOUT_MS): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      const message = `${call} gave no answer in ${timeoutMs / 1000} s. Try again.`;
      reject(new CheckoutError('timeout', message, { retryable: true }));
    }, timeoutMs);
    work.then(resolve, reject).then(() => clearTimeout(timer));
  });
}
