import { partsOf } from '../../../checkout/ledger/entitlements.js';
import { isPending, type LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { accessEnd, givesAccess, mayCharge } from '../../../checkout/ledger/subscriptions.js';
import { isFromDpi } from '../../../checkout/ledger/terms.js';
import type { Commit } from '../ledger/update.js';
import type { CheckoutEventData, CheckoutEventType } from './types.js';

const HOUR = 3_600_000;
/** Something that had been over for this long when the server first saw it is history, and no news. */
const LONG_OVER_MS = 30 * 24 * HOUR;

export interface PurchaseChange
  extends Pick<
    CheckoutEventData,
    'entitlement' | 'resumed' | 'deliveredBefore' | 'transferred' | 'overlaps'
  > {
  type: CheckoutEventType;
  entry: LedgerEntry;
}

/**
 * A consumable that a TV used up before there was a server gives nothing here. Nor does an outside plan that
 * has never given access, such as one whose first payment is still open.
 */
function isDelivered(entry: LedgerEntry): boolean {
  if (entry.refunded || isPending(entry) || (entry.outside && accessEnd(entry) <= entry.orderedAt))
    return false;
  return !!(entry.grant?.credit || entry.grant?.entitlement);
}

/** An outside plan that names no end has none. Any other has lost its date. */
function paidUntil({ endsAt, outside }: LedgerEntry): number {
  return endsAt ?? (outside ? Number.MAX_SAFE_INTEGER : 0);
}

/** One read of DPI can find that a plan was both renewed and then stopped. */
function planChanges(before: LedgerEntry, after: LedgerEntry): CheckoutEventType[] {
  const [was, is] = [before.subscription, after.subscription];
  if (!was || !is) return [];
  const failed = is.status === 'payment-failed';
  const gained = paidUntil(after) - paidUntil(before);
  // The Galaxy Store also moves the end for the grace after a failed payment, and for a change of plan.
  const paidAgain = gained > 0 && (isFromDpi(after) || !(failed || is.status === 'expired'));
  const changes: CheckoutEventType[] =
    paidAgain || (is.renews && !was.renews) ? ['subscription.renewed'] : [];

  if (failed && (was.status !== 'payment-failed' || gained)) changes.push('subscription.payment_failed');
  else if (!mayCharge(after) && (mayCharge(before) || (gained && !paidAgain)))
    changes.push('subscription.cancelled');
  return changes;
}

function typesOf(before: LedgerEntry | undefined, after: LedgerEntry): CheckoutEventType[] {
  if (!before || !isDelivered(before)) return isDelivered(after) ? ['purchase.delivered'] : [];
  if (after.transfer === 'out') return ['purchase.transferred'];
  if (after.refunded) return ['purchase.refunded'];
  // A balance that is carried over from a TV credits a purchase that already gave access.
  if (after.grant?.credit && !before.grant?.credit) return ['purchase.delivered'];
  const changes = planChanges(before, after);
  const wasRefunded = (after.refundedPayments ?? 0) > (before.refundedPayments ?? 0);
  return wasRefunded ? ['purchase.refunded', ...changes] : changes;
}

/** Whether it came of a payment sheet that was opened through this server. */
function wasOrdered({ itemId, invoiceId, orderedAt }: LedgerEntry, { after }: Commit): boolean {
  return [...after.orders.values()].some(
    (order) =>
      order.invoiceId === invoiceId ||
      (order.itemId === itemId && Math.abs(orderedAt - order.placedAt) < HOUR),
  );
}

function isHistory(was: LedgerEntry | undefined, entry: LedgerEntry, commit: Commit): boolean {
  const { state, at, transferred } = commit;
  if (!entry.endsAt || entry.grant?.credit || givesAccess(entry, at) || (was && givesAccess(was, at)))
    return false;
  if (state.running?.some(([, invoiceId]) => invoiceId === entry.invoiceId)) return false;
  // A plan that was over before this ledger made any event.
  if (transferred || (was?.subscription && state.sequence === undefined)) return true;
  return entry.endsAt + LONG_OVER_MS < (was ? entry.seenAt : at) && !wasOrdered(entry, commit);
}

/** DPI calls every plan applied, so there only its age can tell. */
function wasDeliveredBefore(was: LedgerEntry | undefined, entry: LedgerEntry, commit: Commit): boolean {
  if (!isFromDpi(entry)) return !!commit.deliveredBefore;
  if (!(was ?? entry).applied) return false;
  return !entry.subscription || (entry.orderedAt < commit.at - HOUR && !wasOrdered(entry, commit));
}

function changeOf(
  type: CheckoutEventType,
  was: LedgerEntry | undefined,
  entry: LedgerEntry,
  commit: Commit,
): PurchaseChange {
  if (type === 'purchase.transferred') return { type, entry: { ...(was ?? entry), grant: {} } };
  if (type === 'subscription.renewed' && was && paidUntil(entry) <= paidUntil(was))
    return { type, entry, resumed: true };
  if (type !== 'purchase.delivered') return { type, entry };
  if (commit.transferred) return { type, entry, transferred: true };
  return { type, entry, deliveredBefore: wasDeliveredBefore(was, entry, commit) || undefined };
}

/** What became of each purchase in a commit. */
export function purchaseChanges(
  before: LedgerEntry[],
  after: LedgerEntry[],
  commit: Commit,
): PurchaseChange[] {
  const known = new Map(before.map((entry) => [entry.invoiceId, entry]));
  return after.flatMap((entry) => {
    const was = known.get(entry.invoiceId);
    const types = typesOf(was, entry);
    return types.length && !isHistory(was, entry, commit)
      ? types.map((type) => changeOf(type, was, entry, commit))
      : [];
  });
}

/** By name, the purchase among these that lasts longest. */
export function byEntitlement(
  entries: LedgerEntry[],
  counts: (part: LedgerEntry) => boolean = () => true,
): Map<string, LedgerEntry> {
  const longest = new Map<string, LedgerEntry>();
  for (const entry of entries) {
    for (const [name, part] of partsOf(entry)) {
      if (!counts(part)) continue;
      const rival = longest.get(name);
      if (!rival || accessEnd(part) > accessEnd(rival)) longest.set(name, part);
    }
  }
  return longest;
}

export function runningAt(entries: LedgerEntry[], time: number): Map<string, LedgerEntry> {
  return byEntitlement(entries, (part) => givesAccess(part, time));
}
