import type { LedgerEntry, Sale } from './ledger.js';
import { entitlementNames } from './products.js';
import { isFromDpi, RENEWAL_GRACE_MS, termsOf } from './terms.js';
import type { Subscription } from './types.js';

/** Whether another charge may come. A status that we do not know cannot rule one out. */
export function mayCharge(entry: LedgerEntry): boolean {
  const { subscription, refunded } = entry;
  if (!subscription || refunded) return false;
  const retrying = subscription.status === 'payment-failed' && termsOf(entry).retriesPayments;
  return subscription.renews || subscription.status === 'unknown' || retrying;
}

/** When a renewal should have been charged. DPI may charge after the paid time is over. */
export function renewalDueAt({ endsAt, subscription }: Sale): number {
  return Math.max(endsAt || 0, subscription?.nextPaymentAt || 0);
}

/** When a purchase stops giving access, unless there is news of it before. */
export function accessEnd(entry: LedgerEntry): number {
  const { endsAt, subscription, type, activeAt = 0 } = entry;
  if (subscription && isFromDpi(entry)) {
    if (subscription.status === 'expired') return 0;
    if (subscription.renews) return Math.max(renewalDueAt(entry), activeAt) + RENEWAL_GRACE_MS;
  } else if (subscription?.renews) {
    if (endsAt) return endsAt + termsOf(entry).graceMs;
    // An outside plan that names no end runs until its store stops listing it.
    if (entry.outside) return Infinity;
  }
  return endsAt || (type === 'limited-period' || type === 'subscription' ? 0 : Infinity);
}

export function givesAccess(entry: LedgerEntry, now: number): boolean {
  const { grant, refunded, ended, type, transfer } = entry;
  if (refunded || ended || type === 'unknown' || transfer === 'out') return false;
  return !!grant?.entitlement && now < accessEnd(entry);
}

/** DPI seldom calls a plan active long after its end, so a clock that says so is likely to be ahead. */
export function showsClockAhead(entries: LedgerEntry[], now: number): boolean {
  return entries.some(
    (entry) => entry.activeAt && entry.endsAt && now > renewalDueAt(entry) + RENEWAL_GRACE_MS,
  );
}

/** Until when we cannot rule out that a plan is running, so that selling another could charge twice. */
export function mayRunUntil(entry: LedgerEntry): number {
  const { subscription, refunded, ended, endsAt } = entry;
  if (!subscription || refunded || ended) return 0;
  if (mayCharge(entry)) return Math.max(accessEnd(entry), (endsAt || 0) + termsOf(entry).offSaleMs);
  // DPI may call a plan active that is marked as cancelled, and yet renew it.
  if (isFromDpi(entry) && subscription.status === 'active') return (endsAt ?? Infinity) + RENEWAL_GRACE_MS;
  return accessEnd(entry);
}

/** Whether `cancelSubscription` can stop it. */
export function isCancellable(entry: LedgerEntry): boolean {
  return !!entry.subscription && termsOf(entry).cancellable && entry.transfer !== 'out';
}

function subscriptionOf(entry: LedgerEntry, overlaps: string[], now: number): Subscription {
  const { billedBy, manageUrl } = termsOf(entry);
  const transferred = entry.transfer === 'out';
  return {
    ...(entry.subscription as NonNullable<LedgerEntry['subscription']>),
    invoiceId: entry.invoiceId,
    productId: entry.itemId,
    title: entry.title,
    source: entry.source || 'samsung-checkout',
    entitlements: transferred ? [] : entitlementNames(entry.grant),
    endsAt: entry.endsAt,
    givesAccess: givesAccess(entry, now),
    mayCharge: mayCharge(entry),
    cancellable: mayCharge(entry) && isCancellable(entry),
    billedBy,
    manageUrl,
    overlaps: overlaps.length ? overlaps : undefined,
    replaced: entry.replacedBy ? true : undefined,
    transferred: transferred || undefined,
  };
}

/** One biller's plan may reach us by two ways, such as Stripe and `outsidePlans`, and is billed once. */
function isBilledApart(a: LedgerEntry, b: LedgerEntry): boolean {
  return a.outside?.store === b.outside?.store || termsOf(a).billedBy !== termsOf(b).billedBy;
}

/** The invoices of the other plans that renew one of this plan's entitlements too. */
function overlapsOf(plan: LedgerEntry, running: LedgerEntry[]): string[] {
  const renews = ({ subscription, replacedBy, transfer }: LedgerEntry): boolean =>
    !!subscription?.renews && !replacedBy && transfer !== 'out';
  const names = renews(plan) ? entitlementNames(plan.grant) : [];
  return running
    .filter((other) => other !== plan && renews(other) && isBilledApart(plan, other))
    .filter((other) => entitlementNames(other.grant).some((name) => names.includes(name)))
    .map((other) => other.invoiceId);
}

/** The plans that may be running at `now`: first those that may be charged, then the longest-lasting. */
export function subscriptionsOf(entries: LedgerEntry[], now: number): Subscription[] {
  const running = entries.filter((entry) => entry.subscription && now < mayRunUntil(entry));
  return running
    .map((entry) => subscriptionOf(entry, overlapsOf(entry, running), now))
    .sort((a, b) => Number(b.mayCharge) - Number(a.mayCharge) || (b.endsAt || 0) - (a.endsAt || 0));
}
