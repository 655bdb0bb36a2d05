import type { BillingCycle } from '../dpi/types.js';
import { addCycles, DAY } from './time.js';
import type { KnownStatus, SandboxSubscription } from './types.js';

function chargeCycle(subscription: SandboxSubscription, at: number): void {
  subscription.payments++;
  subscription.cyclesSinceAnchor++;
  subscription.lastPaidAt = at;
  subscription.endsAt = addCycles(subscription.anchor, subscription.cycle, subscription.cyclesSinceAnchor);
}

export function startSubscription(cycle: BillingCycle, trialDays: number, now: number): SandboxSubscription {
  const anchor = now + trialDays * DAY;
  const subscription: SandboxSubscription = {
    status: 'active',
    cycle,
    anchor,
    cyclesSinceAnchor: 0,
    payments: 0,
    lastPaidAt: now,
    endsAt: anchor,
  };
  catchUp(subscription, now);
  return subscription;
}

export function willRenew({ status, cycle, payments }: SandboxSubscription): boolean {
  return status === 'active' && (!cycle.payments || payments < cycle.payments);
}

/** Makes every renewal that has fallen due, and expires a subscription that has had its last payment. */
export function catchUp(subscription: SandboxSubscription, now: number, delay = 0): void {
  while (subscription.status === 'active' && subscription.endsAt <= now) {
    const dueAt = subscription.endsAt + delay;
    if (!willRenew(subscription)) subscription.status = 'expired';
    else if (dueAt <= now) chargeCycle(subscription, dueAt);
    else return;
  }
}

function restartIfLapsed(subscription: SandboxSubscription, now: number): void {
  if (subscription.endsAt > now) return;
  subscription.anchor = subscription.endsAt = now;
  subscription.cyclesSinceAnchor = 0;
}

export function changeStatus(subscription: SandboxSubscription, status: KnownStatus, now: number): void {
  subscription.status = status;
  subscription.cancelledAt = status === 'active' || status === 'expired' ? undefined : now;
  // The time while it had lapsed is not charged for.
  if (status === 'active') restartIfLapsed(subscription, now);
}

export function renewNow(subscription: SandboxSubscription, now: number): void {
  changeStatus(subscription, 'active', now);
  chargeCycle(subscription, now);
}
