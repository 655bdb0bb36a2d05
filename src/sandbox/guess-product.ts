import type { ProductSettings } from '../checkout/ledger/types.js';
import { DEMO_CATALOG } from './demo-catalog.js';
import { DAY_MINUTES } from './time.js';
import type { SandboxProduct } from './types.js';

export function titleFrom(id: string): string {
  const words = id.split(/[\s_.-]+/).filter(Boolean);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(' ') || id;
}

function guessTerms(id: string, product: ProductSettings): Omit<SandboxProduct, 'id' | 'title'> {
  if (product.balance || product.amount) return { type: 'consumable', price: '1.99' };
  if (/pass|rent/i.test(id)) {
    return { type: 'limited-period', price: '2.99', periodMinutes: DAY_MINUTES * (/week/i.test(id) ? 7 : 1) };
  }
  if (/year|annual/i.test(id))
    return { type: 'subscription', price: '79.99', cycle: { unit: 'month', every: 12 } };
  if (/month|subs/i.test(id))
    return { type: 'subscription', price: '7.99', cycle: { unit: 'month', every: 1 } };
  return { type: 'non-consumable', price: '9.99' };
}

/** Titles, types and prices live in the DPI portal, so a preview guesses them from a product's ID and settings. */
export function guessProduct(id: string, product: ProductSettings): SandboxProduct {
  return (
    DEMO_CATALOG.find((row) => row.id === id) ?? { id, title: titleFrom(id), ...guessTerms(id, product) }
  );
}
