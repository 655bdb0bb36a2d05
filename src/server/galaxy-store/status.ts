import type { Purchase } from './chain.js';
import { type Fact, SAME_MOMENT_MS } from './facts.js';
import type { SubscriptionStatus } from './samsung.js';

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
