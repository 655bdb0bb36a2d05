import type { Invoice } from '../../dpi/types.js';
import type { Ledger, LedgerChange, LedgerEntry, Order, PaymentReport } from './ledger.js';
import type { Product } from './types.js';

/**
 * How long an undelivered payment keeps its product off sale. DPI lists a payment in seconds, so after a
 * day the sheet's word was wrong or support is needed. An invoice that comes later is still delivered.
 */
export const PENDING_HOLD_MS = 24 * 3_600_000;

/** How far DPI's clock may be behind one that we take for right. */
export const CLOCK_SKEW_MS = 2 * 60_000;
const LIKELIEST_FIRST: Order['outcome'][] = ['paid', 'open', 'failed', 'cancelled'];

export function isRecent(order: Order, now: number): boolean {
  return now < order.placedAt + PENDING_HOLD_MS;
}

export function recentOrders(ledger: Ledger, now: number): Order[] {
  return Array.from(ledger.orders.values()).filter((order) => isRecent(order, now));
}

/** The sheet said that it was paid, and DPI does not list it yet. */
export function awaitsInvoice(order: Order): boolean {
  return order.outcome === 'paid' && !order.invoiceId;
}

export function orderFor(orderId: string, product: Product, now: number): Order {
  const { id, title, price, currency, periodMinutes, grant } = product;
  const dynamic = product.dynamic && {
    ...product.dynamic,
    unlocks: grant.entitlements || grant.entitlement,
    periodMinutes,
  };
  return { orderId, itemId: id, title, price, currency, dynamic, placedAt: now, outcome: 'open' };
}

export function recordOrder(ledger: Ledger, order: Order): LedgerChange {
  return ledger.orders.has(order.orderId) ? {} : { orders: [order] };
}

/** Whether an invoice can have come of an order, and not of a payment on another TV. */
function canBeOwn(order: Order, invoice: Invoice): boolean {
  if (order.itemId !== invoice.itemId) return false;
  if (order.reportedInvoiceId) return order.reportedInvoiceId === invoice.invoiceId;
  // A plan that is taken out again may keep its first date.
  if (invoice.subscription) return true;
  return !order.clockChecked || invoice.orderedAt >= order.placedAt - CLOCK_SKEW_MS;
}

export function recordPayment(ledger: Ledger, orderId: string, report: PaymentReport): LedgerChange {
  const known = ledger.orders.get(orderId);
  if (known?.outcome !== 'open') return {};
  const order: Order = { ...known, outcome: report.outcome, reportedInvoiceId: report.reportedInvoiceId };
  const ownInvoice = ({ invoiceId = '' }: { invoiceId?: string }): LedgerEntry | undefined => {
    const entry = ledger.entries.get(invoiceId);
    return entry && canBeOwn(order, entry) ? entry : undefined;
  };
  // A sync while the sheet was open may have given it another TV's invoice. A title's order holds its terms, and stays.
  if (!order.dynamic && !ownInvoice(order)) order.invoiceId = undefined;
  if (!awaitsInvoice(order)) return { orders: [order] };

  // Or it may have given this payment's invoice to another order, or to none.
  const rival = Array.from(ledger.orders.values()).find(
    (other) =>
      other.orderId !== orderId &&
      (other.outcome !== 'paid' || (order.reportedInvoiceId && !other.reportedInvoiceId)) &&
      other.price === order.price &&
      (ownInvoice(other)?.seenAt || 0) > order.placedAt,
  );
  if (rival) {
    return {
      orders: [
        { ...order, invoiceId: rival.invoiceId },
        { ...rival, invoiceId: undefined },
      ],
    };
  }
  const claimed = new Set(Array.from(ledger.orders.values(), (other) => other.invoiceId));
  const unclaimed = Array.from(ledger.entries.values()).find(
    (entry) =>
      !claimed.has(entry.invoiceId) &&
      canBeOwn(order, entry) &&
      (order.reportedInvoiceId || entry.seenAt > order.placedAt),
  );
  return { orders: [{ ...order, invoiceId: order.dynamic ? undefined : unclaimed?.invoiceId }] };
}

/** The order that a new invoice most likely came of. It decides what the viewer is told, never a grant. */
export function likeliestOrder(orders: Order[], invoice: Invoice): Order | undefined {
  // Another TV applied it. Only a sheet that said so can have paid for it all the same.
  const deliveredElsewhere = invoice.applied && !invoice.subscription;
  const rank = (order: Order): number =>
    order.reportedInvoiceId ? -1 : LIKELIEST_FIRST.indexOf(order.outcome);
  return orders
    .filter((order) => canBeOwn(order, invoice) && (order.outcome === 'paid' || !deliveredElsewhere))
    .reverse()
    .sort((a, b) => rank(a) - rank(b) || b.placedAt - a.placedAt)[0];
}
