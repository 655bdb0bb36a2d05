import type { Invoice } from '../../dpi/types.js';
import type { Ledger, LedgerChange, Order, PaymentReport } from './ledger.js';
import type { Product } from './types.js';

/**
 * How long an undelivered payment keeps its product off sale. DPI lists a payment in seconds, so after a
 * day the sheet's word was wrong or support is needed. An invoice that comes later is still delivered.
 */
export const PENDING_HOLD_MS = 24 * 3_600_000;

export function recentOrders(ledger: Ledger, now: number): Order[] {
  return Array.from(ledger.orders.values()).filter((order) => now < order.placedAt + PENDING_HOLD_MS);
}

/** The sheet said that it was paid, and DPI does not list it yet. */
export function awaitsInvoice(order: Order): boolean {
  return order.outcome === 'paid' && !order.invoiceId;
}

export function orderFor(orderId: string, product: Product, now: number): Order {
  const { id, title, price, currency, periodMinutes, grant } = product;
  const dynamic = product.dynamic && { ...product.dynamic, unlocks: grant.entitlement, periodMinutes };
  return { orderId, itemId: id, title, price, currency, dynamic, placedAt: now, outcome: 'open' };
}

export function recordOrder(ledger: Ledger, orderId: string, product: Product, now: number): LedgerChange {
  return ledger.orders.has(orderId) ? {} : { orders: [orderFor(orderId, product, now)] };
}

export function recordPayment(ledger: Ledger, orderId: string, report: PaymentReport): LedgerChange {
  const known = ledger.orders.get(orderId);
  if (known?.outcome !== 'open') return {};
  const order: Order = { ...known, outcome: report.outcome, reportedInvoiceId: report.reportedInvoiceId };
  if (!awaitsInvoice(order)) return { orders: [order] };

  // With sheets open on two TVs, a sync may have given this payment's invoice to the other order.
  const rival = Array.from(ledger.orders.values()).find(
    (other) =>
      other.itemId === order.itemId &&
      other.outcome !== 'paid' &&
      other.price === order.price &&
      (ledger.entries.get(other.invoiceId || '')?.seenAt || 0) > order.placedAt,
  );
  if (!rival) return { orders: [order] };
  return {
    orders: [
      { ...order, invoiceId: rival.invoiceId },
      { ...rival, invoiceId: undefined },
    ],
  };
}

/** The order that a new invoice most likely came of. It decides what the viewer is told, never a grant. */
export function likeliestOrder(orders: Order[], invoice: Invoice): Order | undefined {
  const candidates = orders
    .filter((order) => order.itemId === invoice.itemId)
    .reverse()
    .sort((a, b) => b.placedAt - a.placedAt);
  return (
    candidates.find((order) => order.reportedInvoiceId === invoice.invoiceId) ||
    candidates.find(awaitsInvoice) ||
    candidates[0]
  );
}
