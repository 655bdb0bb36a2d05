import type { LedgerEntry } from '../../checkout/ledger/ledger.js';
import type { SubscriptionState } from '../../dpi/types.js';
import { SAME_MOMENT_MS } from './facts.js';
import type { SubscriptionStatus } from './samsung.js';
import type { PurchaseState } from './timeline.js';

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
