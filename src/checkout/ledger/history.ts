import { isPending, type LedgerEntry, type Order } from './ledger.js';
import { awaitsInvoice } from './orders.js';
import { termsOf } from './terms.js';
import type { HistoryItem } from './types.js';

export function deliveryStatus(entry: LedgerEntry): HistoryItem['status'] {
  if (entry.refunded) return 'refunded';
  return isPending(entry) ? 'pending' : 'delivered';
}

function line(
  id: string,
  { itemId, title, price, currency }: LedgerEntry | Order,
  orderedAt: number,
  status: HistoryItem['status'],
  source: HistoryItem['source'] = 'samsung-checkout',
): HistoryItem {
  return { id, productId: itemId, title, price, currency, orderedAt, status, source };
}

export function historyOf(
  entries: LedgerEntry[],
  orders: Order[],
  trials: Map<string, number>,
): HistoryItem[] {
  // An order whose invoice is held would show as a second payment.
  const unlisted = orders.filter(
    (order) => awaitsInvoice(order) && !entries.some((entry) => entry.heldFor?.includes(order.itemId)),
  );
  function lineOf(entry: LedgerEntry): HistoryItem {
    const item = line(entry.invoiceId, entry, entry.orderedAt, deliveryStatus(entry), entry.source);
    if (entry.outside) item.billedBy = termsOf(entry).billedBy;
    if (trials.has(item.id)) item.trialEndsAt = trials.get(item.id);
    return item;
  }
  return entries
    .map(lineOf)
    .concat(unlisted.map((order) => line(order.orderId, order, order.placedAt, 'pending')))
    .sort((a, b) => b.orderedAt - a.orderedAt || (a.id < b.id ? 1 : -1));
}
