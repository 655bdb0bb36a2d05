import { isPending, type Ledger, type LedgerEntry, type Order } from '../../checkout/ledger/ledger.js';
import { accessEnd, mayCharge, renewalDueAt } from '../../checkout/ledger/subscriptions.js';
import type { LedgerState } from '../ledger/state.js';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

/** The wait after an order, and the shortest between two reads. */
export const SOON_MS = 10_000;
/** How long DPI lists consumables and passes. After that, no refund of one can be seen. */
const LISTED_MS = 90 * DAY;
/** How long an order's invoice is looked for, by what the payment sheet said. Even `cancelled` may have been paid. */
const ORDER_WATCH_MS: Record<Order['outcome'], number> = {
  paid: 30 * DAY,
  open: 2 * DAY,
  failed: DAY,
  cancelled: DAY,
};
/** How long a cancellation that the list does not show is looked for. */
const CANCEL_WATCH_MS = HOUR / 4;
/** A renewal that is late is asked about at least this often, until access ends. */
const LATE_RENEWAL_MS = 6 * HOUR;
/** A plan that ended on a failed payment is watched this long, in case DPI takes it up again. */
const FAILED_PLAN_WATCH_MS = 30 * DAY;

export function isFromDpi({ source }: LedgerEntry): boolean {
  return !source || source === 'samsung-checkout';
}

/** A pass is left for the viewer's own TV, and a held invoice for the operator. */
export function awaitsDelivery(entry: LedgerEntry): boolean {
  const { type, refunded, applied, grant } = entry;
  return (
    isFromDpi(entry) && !refunded && !(applied && grant) && type !== 'limited-period' && type !== 'unknown'
  );
}

/** Whether DPI's list may yet show it renewed or refunded. */
function canChange(entry: LedgerEntry, readAt: number): boolean {
  const { type, subscription, endsAt = 0, orderedAt, refunded } = entry;
  if (refunded) return false;
  if (subscription) {
    return (
      mayCharge(entry) ||
      readAt < endsAt + (subscription.status === 'payment-failed' ? FAILED_PLAN_WATCH_MS : 0)
    );
  }
  return (type === 'non-consumable' && !isPending(entry)) || readAt < orderedAt + LISTED_MS;
}

/** The longer something has been awaited, the less often it is asked about. */
function askAgain(since: number, readAt: number, share: number, longestMs: number): number {
  return readAt + Math.min(Math.max((readAt - since) * share, SOON_MS), longestMs);
}

function nextForRenewal(entry: LedgerEntry, readAt: number): number {
  const [endsAt, dueAt] = [entry.endsAt ?? 0, renewalDueAt(entry)];
  if (readAt < dueAt) return readAt < endsAt ? endsAt : dueAt;
  const end = Math.max(accessEnd(entry), dueAt);
  // The read at the end of the grace is the one that lets `entitlement.ended` be sent.
  return readAt < end
    ? Math.min(askAgain(dueAt, readAt, 1, LATE_RENEWAL_MS), end)
    : askAgain(end, readAt, 1, DAY);
}

function nextForOrder({ placedAt, outcome }: Order, readAt: number): number {
  if (readAt < placedAt) return placedAt + SOON_MS;
  if (readAt >= placedAt + ORDER_WATCH_MS[outcome]) return Infinity;
  return askAgain(placedAt, readAt, outcome === 'paid' || outcome === 'open' ? 0.5 : 3, DAY);
}

const earliest = (times: number[]): number => times.reduce((a, b) => Math.min(a, b), Infinity);

/** When to look for a payment that is not delivered yet. `readAt` is when DPI's list was last read. */
export function nextPaymentCheck({ orders, entries }: Ledger, readAt: number): number {
  return earliest([
    ...[...orders.values()].filter((order) => !order.invoiceId).map((order) => nextForOrder(order, readAt)),
    ...[...entries.values()]
      .filter((entry) => awaitsDelivery(entry) && canChange(entry, readAt))
      .map((entry) => askAgain(entry.seenAt, readAt, 0.5, DAY)),
  ]);
}

/** When to look whether DPI has carried out a cancellation. */
export function nextCancelCheck({ entries }: Ledger, { cancelling, readAt }: LedgerState): number {
  const plan = cancelling && entries.get(cancelling.invoiceId);
  if (!plan || !isFromDpi(plan) || !mayCharge(plan) || readAt >= cancelling.askedAt + CANCEL_WATCH_MS)
    return Infinity;
  return askAgain(cancelling.askedAt, Math.max(readAt, cancelling.askedAt), 3, DAY);
}

/** When to look for a renewal or a refund. */
export function nextRefresh(ledger: Ledger, readAt: number, everyMs: number): number {
  const watched = [...ledger.entries.values()].filter(
    (entry) => isFromDpi(entry) && canChange(entry, readAt),
  );
  if (!watched.length) return Infinity;
  // Scattered, so that customers who were read together are not due together.
  const routine = readAt + everyMs * (1 - Math.random() / 5);
  return earliest([routine, ...watched.filter(mayCharge).map((entry) => nextForRenewal(entry, readAt))]);
}
