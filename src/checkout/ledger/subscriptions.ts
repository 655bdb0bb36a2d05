import type { LedgerEntry, Sale } from './ledger.js';
import { entitlementNames } from './products.js';
import type { Subscription } from './types.js';

/** Long enough to ride out a weekend without a network, and short enough not to be worth unplugging for. */
export const RENEWAL_GRACE_MS = 72 * 3_600_000;

/** The Galaxy Store keeps a plan active this long after a failed renewal, and tells nobody. */
const GALAXY_STORE_GRACE_MS = 24 * 3_600_000;

/** Whether another charge may come. A status that we do not know cannot rule one out. */
export function mayCharge({ subscription, refunded, source }: LedgerEntry): boolean {
  if (!subscription || refunded) return false;
  // The Galaxy Store goes on trying after a failed payment, where DPI ends the plan.
  const retrying = source === 'galaxy-store' && subscription.status === 'payment-failed';
  return subscription.renews || subscription.status === 'unknown' || retrying;
}

/** When a renewal should have been charged. DPI may charge after the paid time is over. */
export function renewalDueAt({ endsAt, subscription }: Sale): number {
  return Math.max(endsAt || 0, subscription?.nextPaymentAt || 0);
}

/** When a purchase stops giving access, unless there is news of it before. */
export function accessEnd(entry: LedgerEntry): number {
  const { endsAt, subscription, type, source, activeAt = 0 } = entry;
  if (source === 'galaxy-store') {
    if (endsAt && subscription?.renews) return endsAt + GALAXY_STORE_GRACE_MS;
  } else if (subscription?.status === 'expired') return 0;
  else if (subscription?.renews) return Math.max(renewalDueAt(entry), activeAt) + RENEWAL_GRACE_MS;
  return endsAt || (type === 'limited-period' || type === 'subscription' ? 0 : Infinity);
}

export function givesAccess(entry: LedgerEntry, now: number): boolean {
  const { grant, refunded, ended, type } = entry;
  return !!grant?.entitlement && !refunded && !ended && type !== 'unknown' && now < accessEnd(entry);
}

/** DPI seldom calls a plan active long after its end, so a clock that says so is likely to be ahead. */
export function showsClockAhead(entries: LedgerEntry[], now: number): boolean {
  return entries.some(
    (entry) => entry.activeAt && entry.endsAt && now > renewalDueAt(entry) + RENEWAL_GRACE_MS,
  );
}

/** Until when we cannot rule out that a plan is running, so that selling another could charge twice. */
export function mayRunUntil(entry: LedgerEntry): number {
  const { subscription, refunded, ended, source, endsAt = Infinity } = entry;
  if (!subscription || refunded || ended) return 0;
  // DPI is asked before each sale, and says when a plan is over. The Galaxy Store may never say.
  if (mayCharge(entry) && source !== 'galaxy-store') return Infinity;
  return subscription.status === 'active' ? endsAt + RENEWAL_GRACE_MS : accessEnd(entry);
}

/** The plans that may be running at `now`: first those that may be charged, then the longest-lasting. */
export function subscriptionsOf(entries: LedgerEntry[], now: number): Subscription[] {
  const plans: Subscription[] = [];
  for (const entry of entries) {
    if (!entry.subscription || now >= mayRunUntil(entry)) continue;
    plans.push({
      ...entry.subscription,
      invoiceId: entry.invoiceId,
      productId: entry.itemId,
      title: entry.title,
      source: entry.source || 'samsung-checkout',
      entitlements: entitlementNames(entry.grant),
      endsAt: entry.endsAt,
      givesAccess: givesAccess(entry, now),
      mayCharge: mayCharge(entry),
    });
  }
  return plans.sort((a, b) => Number(b.mayCharge) - Number(a.mayCharge) || (b.endsAt || 0) - (a.endsAt || 0));
}
