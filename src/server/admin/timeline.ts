import type { Order } from '../../checkout/ledger/ledger.js';
import type { CheckoutEvent } from '../events/types.js';
import type { Adjustment, CustomerRecord, TimelineItem } from './types.js';

const ORDER_OUTCOMES: Record<Order['outcome'], string> = {
  paid: 'the TV says that it was paid',
  open: 'the TV never said what happened',
  failed: 'the TV says that the payment failed',
  cancelled: 'the TV says that it was cancelled',
};

export const isoTime = (at: number): string => new Date(at).toISOString().replace(/\.\d+Z$/, 'Z');

const until = (endsAt?: number): string => (endsAt ? ` until ${isoTime(endsAt)}` : '');

function eventText({ type, data }: CheckoutEvent): string {
  if (type === 'entitlement.ended') return `${data.entitlement}, from ${data.productId}`;
  return data.productId + (data.refunded ? '' : until(data.endsAt));
}

function adjustmentText({ entitlement, endsAt, amount, balance, note }: Adjustment): string {
  return (entitlement ? entitlement + until(endsAt) : `${amount} ${balance}`) + (note ? `: ${note}` : '');
}

/** An event is dated by when the server learned of it. What happened under release 0.1.0 has no events. */
export function timelineOf(record: Omit<CustomerRecord, 'timeline'>): TimelineItem[] {
  const { purchases, orders, spends, adjustments, events } = record;
  const items: TimelineItem[] = [
    ...purchases
      .filter(({ source }) => source !== 'gift')
      .map(({ orderedAt, invoiceId, itemId, price, currency }): TimelineItem => {
        return {
          at: orderedAt,
          type: 'purchase.paid',
          invoiceId,
          text: `${itemId} ${price} ${currency}`.trim(),
        };
      }),
    ...orders
      .filter((order) => !order.invoiceId)
      .map(({ placedAt, itemId, price, currency, outcome, reportedInvoiceId }): TimelineItem => {
        const text = `${itemId} ${price} ${currency}: ${ORDER_OUTCOMES[outcome]}`;
        return { at: placedAt, type: 'order.no_invoice', invoiceId: reportedInvoiceId, text };
      }),
    ...adjustments.map((one): TimelineItem => ({ at: one.at, type: one.action, text: adjustmentText(one) })),
    ...events.map((event): TimelineItem => {
      const { timestamp, type, data } = event;
      return { at: Date.parse(timestamp), type, invoiceId: data.invoiceId, text: eventText(event) };
    }),
    ...spends
      .filter(({ requestId }) => !requestId.startsWith('revoke\t'))
      .map(
        ({ spentAt, amount, balance }): TimelineItem => ({
          at: spentAt,
          type: 'spend',
          text: `${amount} ${balance}`,
        }),
      ),
  ];
  return items.sort((a, b) => a.at - b.at);
}
