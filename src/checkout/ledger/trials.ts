import type { LedgerEntry } from './ledger.js';
import { isFromDpi } from './terms.js';
import type { Product } from './types.js';

const DAY = 24 * 3_600_000;

/**
 * The plans that have not gone past their free trial, each with its end. DPI does not mark a trial, so it is the
 * viewer's first plan of a product that has one, while its paid time is no longer than the trial.
 */
export function trialEnds(products: Product[], entries: LedgerEntry[]): Map<string, number> {
  const ends = new Map<string, number>();
  const plans = entries
    .filter((entry) => entry.subscription && isFromDpi(entry))
    .sort((a, b) => a.orderedAt - b.orderedAt);
  for (const { id, cycle } of products) {
    const first = cycle?.trialDays ? plans.find((plan) => plan.itemId === id) : undefined;
    if (!first?.endsAt) continue;
    // The extra day allows for a trial that runs to the end of its last day.
    const longestMs = ((cycle?.trialDays || 0) + 1) * DAY;
    if (first.endsAt - first.orderedAt <= longestMs) ends.set(first.invoiceId, first.endsAt);
  }
  return ends;
}
