import * as v from 'valibot';
import { currentEntries } from '../../../checkout/ledger/current-entries.js';
import { deliveryStatus } from '../../../checkout/ledger/history.js';
import { EMPTY_LEDGER, type Order } from '../../../checkout/ledger/ledger.js';
import { tenantKey } from '../../platform/database/keys.js';
import { badRequest } from '../../platform/http/replies.js';
import type { CheckoutEvent } from '../events/types.js';
import type { Feature, ServerContext } from '../feature.js';
import { isHeld, ownersOfInvoice } from '../ledger/invoices.js';
import { customerHoldings, readWholeLedger, summaryOf } from '../ledger/read.js';
import type { LedgerDb } from '../ledger/tables.js';
import { UnknownCustomer } from '../ledger/update.js';
import { type Describes, reply } from '../replies.js';
import type { LedgerRecord, TimelineItem } from './types.js';

const ORDER_OUTCOMES: Record<Order['outcome'], string> = {
  paid: 'the TV says that it was paid',
  open: 'the TV never said what happened',
  failed: 'the TV says that the payment failed',
  cancelled: 'the TV says that it was cancelled',
};

export const isoTime = (at: number): string => new Date(at).toISOString().replace(/\.\d+Z$/, 'Z');

export const until = (endsAt?: number): string => (endsAt ? ` until ${isoTime(endsAt)}` : '');

function eventText({ data }: CheckoutEvent): string {
  if (data.entitlement) return `${data.entitlement}, from ${data.productId}`;
  return data.productId + (data.refunded ? '' : until(data.endsAt));
}

/** An event is dated by when the server learned of it. */
function timelineOf(record: Omit<LedgerRecord, 'timeline'>, added: TimelineItem[]): TimelineItem[] {
  const { purchases, orders, spends, events } = record;
  return [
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
    ...added,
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
}

/** The one customer whose ledger holds an invoice. */
export async function ownerOfInvoice(
  { config, database }: ServerContext,
  invoiceId: string,
): Promise<string> {
  const [owner, ...others] = await database.query((db: LedgerDb) =>
    ownersOfInvoice(db, tenantKey(config), invoiceId),
  );
  if (!owner) {
    throw new UnknownCustomer(
      `No customer in ${config.zone} has that invoice. If DPI's portal shows it, refresh the customer that it names.`,
    );
  }
  if (others.length) throw badRequest('Several customers have that invoice ID. Give "customerId".');
  return owner;
}

export async function readCustomer(
  { config, database, ledgers, features }: ServerContext,
  customerId: string,
): Promise<LedgerRecord> {
  const scope = ledgers.scopeOf(customerId);
  const stored = await database.query((db: LedgerDb) => readWholeLedger(db, scope));
  const added: { timeline?: TimelineItem[] }[] = [];
  for (const { customerData } of features) {
    added.push((await database.query(async (db) => customerData?.export?.(db, scope))) ?? {});
  }
  const holdsRows = (fields: object): boolean => Object.values(fields).some((rows) => rows?.length);
  if (!stored && !added.some(holdsRows)) throw new UnknownCustomer();

  const ledger = stored?.ledger ?? EMPTY_LEDGER;
  const record: Omit<LedgerRecord, 'timeline'> = {
    customerId,
    country: stored?.country,
    ...customerHoldings(summaryOf(ledger), config.now(), config.products),
    purchases: currentEntries(ledger.entries.values(), config.products)
      .sort((a, b) => a.orderedAt - b.orderedAt)
      .map((entry) => ({ ...entry, status: isHeld(entry) ? 'held' : deliveryStatus(entry) })),
    orders: [...ledger.orders.values()],
    spends: [...ledger.spends.values()],
    ...Object.assign({ events: [] }, ...added),
  };
  const timeline = timelineOf(
    record,
    added.flatMap((fields) => fields.timeline ?? []),
  );
  return { ...record, timeline: timeline.sort((a, b) => a.at - b.at) };
}

export function customerSchema(features: Feature[]): Describes<LedgerRecord> {
  const { text, maybeText, time, holdings, entry, order, credit, events } = reply;
  return v.object({
    customerId: text,
    country: maybeText,
    ...holdings.entries,
    purchases: v.array(v.object({ ...entry.entries, status: text })),
    orders: v.array(order),
    spends: v.array(v.object({ requestId: text, ...credit.entries, spentAt: time })),
    events,
    timeline: v.array(v.object({ at: time, type: text, invoiceId: maybeText, text })),
    ...(Object.assign({}, ...features.map(({ customerData }) => customerData?.schema)) as object),
  });
}
