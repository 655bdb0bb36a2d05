import type { BillingCycle } from '../dpi/types.js';
import { CYCLE_CODES, TYPE_CODES } from './dpi/codes.js';
import { isDecimal } from './prices.js';
import { copyOf } from './saved-state.js';
import type { SandboxProduct } from './types.js';

function isCount(value: unknown): boolean {
  return Number.isInteger(value) && Number(value) > 0;
}

export function isCycle(cycle?: BillingCycle): boolean {
  return Object.keys(CYCLE_CODES).includes(cycle?.unit ?? '') && isCount(cycle?.every);
}

function mistakeIn(product: SandboxProduct): string | undefined {
  const { id, title, type, price, prices, periodMinutes, cycle } = product;
  const types = [...Object.keys(TYPE_CODES), 'dynamic'];
  if (typeof id !== 'string' || id === '') return 'an "id"';
  if (typeof title !== 'string') return 'a "title"';
  if (!types.includes(type)) return `a "type" out of ${types.join(', ')}`;
  if (!isDecimal(price)) return 'a "price" that is a decimal string, such as "4.99"';
  if (!Object.values(prices ?? {}).every(isDecimal)) return '"prices" that are decimal strings';
  if (type === 'limited-period' && !isCount(periodMinutes)) return '"periodMinutes", a whole number above 0';
  if (type === 'subscription' && !isCycle(cycle)) return 'a "cycle", such as { unit: "month", every: 1 }';
  if (type === 'subscription' && Number.isNaN(Number(cycle?.trialDays ?? 0)))
    return '"trialDays" that are a number';
  return undefined;
}

/** Checks a catalog, and returns a copy of it by ID, in its own order. */
export function indexCatalog(catalog: readonly SandboxProduct[]): Map<string, SandboxProduct> {
  if (!Array.isArray(catalog)) throw new Error('The sandbox catalog must be an array of products.');
  const products = new Map<string, SandboxProduct>();
  copyOf<SandboxProduct[]>(catalog).forEach((product, index) => {
    const mistake = products.has(product?.id) ? 'an "id" of its own' : mistakeIn(Object(product));
    if (mistake) throw new Error(`Sandbox product ${product?.id || `number ${index + 1}`} needs ${mistake}.`);
    products.set(product.id, product);
  });
  return products;
}
