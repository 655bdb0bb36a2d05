import type { Invoice } from '../../dpi/types.js';
import type { Ledger, Order } from '../ledger/ledger.js';
import { CLOCK_SKEW_MS, recentOrders } from '../ledger/orders.js';

/**
 * A better time than `now`, where a reply has no time of its own but its invoices show that ours is wrong:
 * no invoice is from the future, and none is older than the order that it came of.
 */
export function timeFromInvoices(invoices: Invoice[], ledger: Ledger, now: number): number | undefined {
  const newest = invoices.reduce((latest, { orderedAt }) => Math.max(latest, orderedAt), 0);
  if (newest > now) return newest;
  for (const { reportedInvoiceId = '', placedAt } of recentOrders(ledger, now)) {
    // A plan that is taken out again may keep its ID and its first date.
    if (!reportedInvoiceId || ledger.entries.has(reportedInvoiceId)) continue;
    const invoice = invoices.find(({ invoiceId }) => invoiceId === reportedInvoiceId);
    const aheadMs = invoice ? placedAt - invoice.orderedAt : 0;
    if (aheadMs > CLOCK_SKEW_MS) return Math.max(newest, now - aheadMs);
  }
  return undefined;
}

/** The orders whose times must move with the clock, so that they keep their age. */
export function ordersMovedWithClock(ledger: Ledger, from: number, to: number): Order[] {
  const jumped = Math.abs(to - from) > CLOCK_SKEW_MS;
  return recentOrders(ledger, from)
    .filter(({ clockChecked, placedAt }) => (jumped && !clockChecked) || placedAt > to + CLOCK_SKEW_MS)
    .map((order) => ({ ...order, clockChecked: false, placedAt: Math.min(to, order.placedAt + to - from) }));
}
