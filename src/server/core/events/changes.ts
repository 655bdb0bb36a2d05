import { partsOf } from '../../../checkout/ledger/entitlements.js';
import { isPending, type LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { accessEnd, givesAccess, mayCharge } from '../../../checkout/ledger/subscriptions.js';
import { isFromDpi } from '../../../checkout/ledger/terms.js';
import type { CheckoutEventType } from './types.js';

export interface PurchaseChange {
  type: CheckoutEventType;
  entry: LedgerEntry;
  was?: LedgerEntry;
  entitlement?: string;
}

/** A consumable that a TV used up before there was a server gives nothing here. */
function isDelivered(entry: LedgerEntry): boolean {
  return !entry.refunded && !isPending(entry) && !!(entry.grant?.credit || entry.grant?.entitlement);
}

/** One read of DPI can find that a plan was both renewed and then stopped. */
function planChanges(before: LedgerEntry, after: LedgerEntry): CheckoutEventType[] {
  const [was, is] = [before.subscription, after.subscription];
  if (!was || !is) return [];
  const failed = is.status === 'payment-failed';
  const gained = (after.endsAt ?? 0) - (before.endsAt ?? 0);
  // The Galaxy Store also moves the end for the grace after a failed payment, and for a change of plan.
  const paidAgain = gained > 0 && (isFromDpi(after) || !(failed || is.status === 'expired'));
  const changes: CheckoutEventType[] =
    paidAgain || (is.renews && !was.renews) ? ['subscription.renewed'] : [];

  if (failed && (was.status !== 'payment-failed' || gained)) changes.push('subscription.payment_failed');
  else if (!mayCharge(after) && (mayCharge(before) || (gained && !paidAgain)))
    changes.push('subscription.cancelled');
  return changes;
}

function changesOf(before: LedgerEntry | undefined, after: LedgerEntry): CheckoutEventType[] {
  if (!before || !isDelivered(before)) return isDelivered(after) ? ['purchase.delivered'] : [];
  if (after.refunded) return ['purchase.refunded'];
  // A balance that is carried over from a TV credits a purchase that already gave access.
  if (after.grant?.credit && !before.grant?.credit) return ['purchase.delivered'];
  return planChanges(before, after);
}

/** What became of each purchase between two readings of a ledger. */
export function purchaseChanges(before: LedgerEntry[], after: LedgerEntry[]): PurchaseChange[] {
  const known = new Map(before.map((entry) => [entry.invoiceId, entry]));
  return after.flatMap((entry) => {
    const was = known.get(entry.invoiceId);
    return changesOf(was, entry).map((type) => ({ type, entry, was }));
  });
}

export function isResumption({ type, entry, was }: PurchaseChange): boolean {
  return type === 'subscription.renewed' && (entry.endsAt ?? 0) <= (was?.endsAt ?? 0);
}

/** DPI renews a plan without telling us, so only a read of its list can show that one has run out. */
export function endsByReading(entry: LedgerEntry): boolean {
  return isFromDpi(entry) && mayCharge(entry);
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
