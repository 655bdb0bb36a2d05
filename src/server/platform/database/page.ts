import { CheckoutError } from '../../../base/error.js';

const DEFAULT_LIMIT = 100;

export interface Page {
  limit?: number;
  offset?: number;
}

/** Which part of a list a caller wants, checked and with its defaults. */
export function pageOf({ limit = DEFAULT_LIMIT, offset = 0 }: Page): Required<Page> {
  if (![limit, offset].every((count) => Number.isSafeInteger(count) && count >= 0)) {
    throw new CheckoutError('invalid-argument', 'limit and offset must be whole numbers of 0 or more.');
  }
  return { limit, offset };
}
