import { LRUCache } from 'lru-cache';
import { CheckoutError } from '../../base/error.js';

export const WINDOW_SECONDS = 60;
/** When the table is full the longest-idle caller is forgotten, so filling it locks nobody out. */
const MAX_CALLERS = 20_000;

/** Counts a caller's request, and throws `rate-limited` past the limit for a minute. */
export function createRateLimit(limit: number, now: () => number): (caller: string) => void {
  const windows = new LRUCache<string, { start: number; count: number }>({ max: MAX_CALLERS });
  return (caller) => {
    const time = now();
    const window = windows.get(caller);
    if (!window || Math.abs(time - window.start) >= WINDOW_SECONDS * 1000) {
      windows.set(caller, { start: time, count: 1 });
    } else if (++window.count > limit) {
      throw new CheckoutError('rate-limited', `Over ${limit} requests in a minute. Try again shortly.`, {
        retryable: true,
      });
    }
  };
}
