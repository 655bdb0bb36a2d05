import { checkValue } from '../../dpi/check-value.js';

const PLACEHOLDERS = ['', 'undefined', 'null', 'NaN', '[object Object]'];
/** What is left is Crockford's alphabet, which has no I, L, O or U to misread. */
const NOT_IN_CODES = /[ILOU+/=]/g;

/** Whether an ID is what a missing value becomes as text. All who sent one would be one customer. */
export function isPlaceholderId(customerId: string): boolean {
  return PLACEHOLDERS.includes(customerId.trim());
}

/**
 * A short code that a viewer can read out to support, such as `7K4M-92QX`. It finds a customer and proves
 * nothing: anybody can work it out from the ID, and two customers may share one. Servers store it, so it
 * must never change.
 */
export function customerCode(customerId: string): string {
  const code = checkValue('customer code', [customerId]).toUpperCase().replace(NOT_IN_CODES, '');
  return `${code.slice(0, 4)}-${code.slice(4, 8)}`;
}
