import type { Order } from '../../checkout/ledger/ledger.js';
import type { Invoice } from '../../dpi/types.js';
import { samePrice } from './price.js';

/** DPI's clock may be this far behind the server's. */
const SKEW_MS = 2 * 60_000;
/** Ample for a sheet on which a card is being registered, and too short to sit on a sale price. */
const PAYING_MS = 60 * 60_000;
const LIKELIEST_FIRST: Order['outcome'][] = ['paid', 'open', 'failed', 'cancelled'];

export function ordersAround(invoice: Invoice, orders: Order[]): Order[] {
  return orders.filter(
    (order) =>
      order.dynamic?.itemId === invoice.itemId &&
      (invoice.dynamicId ?? order.itemId) === order.itemId &&
      invoice.orderedAt >= order.placedAt - SKEW_MS &&
      invoice.orderedAt <= order.placedAt + PAYING_MS,
  );
}

/** The orders that an invoice can be for. The server wrote their prices, so none is dearer than what was paid. */
export function candidatesFor(invoice: Invoice, orders: Order[]): Order[] {
  return ordersAround(invoice, orders).filter((order) => samePrice(order, invoice));
}

/** How unlikely an order is to be an invoice's own. An unlikely one is still used where there is no other. */
function doubt({ reportedInvoiceId, outcome }: Order, { invoiceId }: Invoice): number {
  if (reportedInvoiceId && reportedInvoiceId !== invoiceId) return LIKELIEST_FIRST.length;
  return LIKELIEST_FIRST.indexOf(outcome);
}

/**
 * The one order that accounts for an invoice, if there is one. What the TV reported may choose between
 * candidates, as they cost the same; what it cannot tell apart is not guessed.
 */
export function chooseOrder(invoice: Invoice, candidates: Order[]): Order | undefined {
  const named = candidates.filter((order) => order.reportedInvoiceId === invoice.invoiceId);
  const paid = candidates.filter((order) => order.outcome === 'paid' && !order.reportedInvoiceId);
  const best = [named, paid].find((orders) => orders.length) ?? candidates;
  if (new Set(best.map((order) => order.itemId)).size !== 1) return undefined;
  // Any of them gives the title, so this only decides which TV says "Thank you". Of equals, the latest.
  return [...best].sort((a, b) => doubt(b, invoice) - doubt(a, invoice)).at(-1);
}
