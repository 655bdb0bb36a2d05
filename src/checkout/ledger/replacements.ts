import { type Ledger, type LedgerChange, type LedgerEntry, type Order, withChange } from './ledger.js';
import { givesAccess, mayCharge } from './subscriptions.js';
import { isFromDpi } from './terms.js';
import type { OfferedProduct } from './types.js';

/**
 * Moving to a plan that `replaces` another takes three durable steps. The order names the old plan. The commit
 * that delivers the new plan marks the old one `replacedBy`. Every sync then cancels it, until DPI agrees.
 */

/** Only a plan that DPI lists under this very customer can be cancelled by their sync. */
export function isReplaceable(entry: LedgerEntry): boolean {
  return !!entry.subscription && isFromDpi(entry) && !entry.transfer;
}

/** The invoices of the plans that buying a product will cancel. */
export function invoicesReplacedBy({ plansReplaced = [] }: OfferedProduct): string[] {
  return plansReplaced.filter((plan) => plan.mayCharge).map((plan) => plan.invoiceId);
}

export function awaitsCancellation(entry: LedgerEntry): boolean {
  return !!entry.replacedBy && isReplaceable(entry) && mayCharge(entry);
}

/** It need not be matched to the order, which happens only within a day. No such plan ran when that was placed. */
function isSuccessor(entry: LedgerEntry, order: Order, now: number): boolean {
  if (entry.itemId !== order.itemId || !isReplaceable(entry) || !givesAccess(entry, now)) return false;
  // A clock that was put back can make a plan that had ended seem to run.
  return mayCharge(entry) || entry.invoiceId === order.invoiceId || entry.seenAt > order.placedAt;
}

/** Adds to a change the marks on those plans whose successor it delivers. */
export function withReplacements(ledger: Ledger, change: LedgerChange, now: number): LedgerChange {
  if (!Array.from(ledger.orders.values()).some((order) => order.replaces)) return change;
  const after = withChange(ledger, change);
  const entries = new Map((change.entries || []).map((entry) => [entry.invoiceId, entry]));
  const orders = new Map((change.orders || []).map((order) => [order.orderId, order]));
  after.orders.forEach((order) => {
    if (!order.replaces) return;
    const successor = Array.from(after.entries.values()).find((entry) => isSuccessor(entry, order, now));
    if (!successor) return;
    orders.set(order.orderId, { ...order, replaces: undefined });
    for (const invoiceId of order.replaces) {
      const old = after.entries.get(invoiceId);
      if (old && mayCharge(old)) entries.set(invoiceId, { ...old, replacedBy: successor.invoiceId });
    }
  });
  return { ...change, entries: Array.from(entries.values()), orders: Array.from(orders.values()) };
}
