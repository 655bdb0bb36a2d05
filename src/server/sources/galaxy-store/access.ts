import type { LedgerEntry } from '../../../checkout/ledger/ledger.js';
import type { SubscriptionState } from '../../../dpi/types.js';
import type { Chain } from './chain.js';
import { type Fact, SAME_MOMENT_MS } from './facts.js';
import type { SubscriptionStatus } from './samsung.js';
import type { Purchase } from './tables.js';
import type { PurchaseState, Replacement } from './timeline.js';

/** These say nothing of a subscription's dates, or of whether it was cancelled. */
const LEAVE_STATUS_VALID: Fact['name'][] = ['ARS_REFUNDED', 'ARS_PRICECHANGE_AGREED'];

/** After a change of plan, the old purchase's status may be that of the new plan, and is then of no use. */
export function ownStatus({ status }: Purchase, itemId?: string): SubscriptionStatus | undefined {
  return !itemId || (status?.itemId ?? itemId) === itemId ? status : undefined;
}

/** Whether an event that has just arrived is newer than a stored status. One that was long on its way is not. */
export function outdates(fact: Fact, { askedAt = 0 }: SubscriptionStatus): boolean {
  return !LEAVE_STATUS_VALID.includes(fact.name) && fact.signedAt > askedAt - SAME_MOMENT_MS;
}

type Access = Pick<LedgerEntry, 'refunded' | 'endsAt' | 'ended' | 'subscription'>;

/** Whether the latest payment was given back. */
export interface Refund {
  /** When a notification said so. */
  notifiedAt?: number;
  onReceipt: boolean;
}

function access(endsAt: number, status: SubscriptionState['status'], nextPaymentAt?: number): Access {
  return { refunded: false, endsAt, subscription: { status, renews: status === 'active', nextPaymentAt } };
}

export function replacedAccess(endsAt: number, replacedAt: number): Access {
  return { ...access(endsAt, 'expired'), ended: endsAt <= replacedAt };
}

/** The end of the paid time, and whether renewals have stopped, by the newer of the events and the status. */
function termOf(state: PurchaseState, status?: SubscriptionStatus): { endsAt: number; stopped: boolean } {
  const { cancelled = false, paidUntil, longestPaid } = state;
  if (status && !status.active && !status.outdated) {
    return {
      endsAt: cancelled && paidUntil ? Math.min(status.endsAt, paidUntil) : status.endsAt,
      stopped: true,
    };
  }
  // An active status may lag behind the events. It counts only where it tells of a payment that they do not.
  const paidSince = status?.active && status.endsAt > Math.max(longestPaid, paidUntil) + SAME_MOMENT_MS;
  if (paidSince && !(cancelled && paidUntil && status.outdated)) {
    return { endsAt: status.endsAt, stopped: cancelled && (!!status.outdated || !longestPaid) };
  }
  return { endsAt: paidUntil, stopped: cancelled };
}

export function subscriptionAccess(
  state: PurchaseState,
  refund: Refund,
  status?: SubscriptionStatus,
): Access {
  const { endsAt, stopped } = termOf(state, status);
  const { notifiedAt, onReceipt } = refund;

  // A refund leaves a subscription running, and a cancellation leaves it its paid time. A revoke ends both.
  const cutShort = endsAt < state.longestPaid - SAME_MOMENT_MS;
  const revoked = notifiedAt
    ? stopped && (cutShort || endsAt <= notifiedAt + SAME_MOMENT_MS)
    : onReceipt && (!status || (stopped && cutShort));
  if (revoked) return { ...access(endsAt, 'cancelled-by-seller'), refunded: true };
  if (stopped) return access(endsAt, 'cancelled-by-buyer');

  const signedGrace = status && !status.outdated ? 0 : (state.graceUntil ?? 0);
  const statusGrace = status && status.endsAt >= endsAt - SAME_MOMENT_MS ? (status.graceEndsAt ?? 0) : 0;
  const graceEnd = Math.max(signedGrace, statusGrace);
  if (graceEnd > endsAt) return access(graceEnd, 'payment-failed');
  if (state.refusedPrice) return access(endsAt, 'cancelled-by-buyer');
  return access(endsAt, 'active', endsAt === state.paidUntil ? state.renewsAt : undefined);
}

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
