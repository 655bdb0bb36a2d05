import type { Chain, Purchase } from './chain.js';
import { SAME_MOMENT_MS } from './facts.js';
import { ownStatus } from './status.js';
import type { PurchaseState, Replacement } from './timeline.js';

// The event does not say whether a change of plan is immediate or deferred. So the rules below look for
// signs, and where those leave doubt, the viewer has every plan that they have paid for.

type Purchases = Chain['purchases'];

function purchaseOf({ purchaseId }: PurchaseState, purchases: Purchases): Purchase {
  return purchases.get(purchaseId) as Purchase;
}

/** A renewal whose notification was lost may be known from the status call. */
function paidEnd(old: PurchaseState, purchases: Purchases): number {
  const status = ownStatus(purchaseOf(old, purchases), old.itemId);
  return Math.max(old.paidUntil, status?.active && !old.cancelled ? status.endsAt : 0);
}

function keepsRenewalDate(old: PurchaseState, { dates }: Replacement, purchases: Purchases): boolean {
  return dates.some((date) => date === paidEnd(old, purchases) || date === old.renewsAt);
}

/** Every downgrade is deferred. A new plan that Samsung has not confirmed cannot take over either. */
function mayBeDowngrade(old: PurchaseState, { by }: Replacement, purchases: Purchases): boolean {
  const [before, after] = [old, by].map((plan) => purchaseOf(plan, purchases).receipt);
  if (!after || after.status === 'fail') return true;
  return before?.currency === after.currency && Number(after.price) < Number(before?.price);
}

/** When a plan that was replaced stops giving access. */
export function oldPlanEnd(old: PurchaseState, change: Replacement, purchases: Purchases): number {
  const { by, at } = change;
  if (old.itemId === by.itemId) return at;
  const revokedAt = by.cancelled && by.paidUntil < by.longestPaid ? by.paidUntil : Infinity;
  const runsTo = (end: number): number => Math.max(at, Math.min(end, revokedAt));

  const status = ownStatus(purchaseOf(old, purchases), old.itemId);
  // Later events are about the new plan, so they do not outdate what Samsung said of the old after the change.
  if (status && !status.active && (!status.outdated || (status.askedAt ?? 0) >= at))
    return runsTo(status.endsAt);
  if (!keepsRenewalDate(old, change, purchases) && !mayBeDowngrade(old, change, purchases)) return at;
  return runsTo(Math.min(paidEnd(old, purchases), by.firstRenewedAt ?? Infinity));
}

/** When a plan starts, if it is deferred: it keeps the old plan's renewal date, and nothing was charged for it yet. */
export function deferredStart(plan: PurchaseState, purchases: Purchases): number | undefined {
  const { replaces: old, firstRenewedAt } = plan;
  if (!old?.replaced || firstRenewedAt || !keepsRenewalDate(old, old.replaced, purchases)) return undefined;
  const { price, paidAt = 0 } = purchaseOf(plan, purchases).receipt ?? {};
  const end = oldPlanEnd(old, old.replaced, purchases);
  const charged = Number(price) !== 0 && paidAt < end;
  // A little early, so that there is no moment with neither plan.
  return charged ? undefined : end - SAME_MOMENT_MS;
}
