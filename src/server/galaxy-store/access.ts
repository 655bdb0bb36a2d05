import type { LedgerEntry } from '../../checkout/ledger/ledger.js';
import type { SubscriptionState } from '../../dpi/types.js';
import type { SubscriptionStatus } from './samsung.js';
import type { Holding } from './timeline.js';

type Access = Pick<LedgerEntry, 'refunded' | 'endsAt' | 'ended' | 'subscription'>;

/** Whether the latest payment was given back, by a notification and by its receipt. */
export interface Refund {
  notified: boolean;
  onReceipt: boolean;
}

function running(endsAt: number, status: SubscriptionState['status'], nextPaymentAt?: number): Access {
  return { refunded: false, endsAt, subscription: { status, renews: status === 'active', nextPaymentAt } };
}

/** The status call has the last word on dates, except that it undoes no signed cancellation or change of plan. */
export function subscriptionAccess(holding: Holding, refund: Refund, status?: SubscriptionStatus): Access {
  const { replaced, cancelled, paidUntil, renewsAt } = holding;
  const lapsing = status?.active === false;
  if (replaced) {
    // Only the status call can tell that the old plan runs on, as after a downgrade.
    const runsOn = lapsing && holding.itemId !== replaced.by.itemId && status.endsAt > replaced.at;
    return { ...running(runsOn ? status.endsAt : replaced.at, 'expired'), ended: !runsOn };
  }

  const paid = status?.endsAt ?? paidUntil;
  const endsAt = cancelled && paidUntil ? Math.min(paid, paidUntil) : paid;
  // A refund alone leaves a subscription running. With a cancellation it is a revoke.
  if (refund.notified ? cancelled || lapsing : refund.onReceipt && !status?.active) {
    return { ...running(endsAt, 'cancelled-by-seller'), refunded: true };
  }
  if (cancelled || lapsing) return running(endsAt, 'cancelled-by-buyer');
  const graceEnd = (status ? status.graceEndsAt : holding.graceUntil) ?? 0;
  if (graceEnd > endsAt) return running(graceEnd, 'payment-failed');
  if (holding.refusedPrice) return running(endsAt, 'cancelled-by-buyer');
  return running(endsAt, 'active', endsAt === paidUntil ? renewsAt : undefined);
}
