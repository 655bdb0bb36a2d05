import { CheckoutError } from '../../base/error.js';
import type { OfferedProduct, Subscription } from '../ledger/types.js';

function howToSubscribe(productId: string, plan: Subscription): string {
  const held = `The viewer has the plan "${plan.title}" (${plan.productId})`;
  const end = plan.endsAt ? `, on ${new Date(plan.endsAt).toISOString().slice(0, 10)}` : '';
  const when = plan.givesAccess ? `once its paid time ends${end}` : 'once Samsung has ended it';
  if (!plan.mayCharge) return `${held}, which will not renew. ${productId} can be bought ${when}.`;
  const where = plan.source === 'galaxy-store' ? 'in the Galaxy Store' : 'with cancelSubscription';
  return `${held}, which may be charged again. Cancel it ${where}, and ${productId} can be bought ${when}.`;
}

/** Throws where paying for a product could be paying twice. */
export function requireNotHeld({ id, owned, pending, blockedBy }: OfferedProduct): void {
  if (blockedBy) {
    throw new CheckoutError(pending ? 'purchase-pending' : 'already-owned', howToSubscribe(id, blockedBy));
  }
  if (owned) throw new CheckoutError('already-owned', `The viewer already has ${id}.`);
  if (pending) throw new CheckoutError('purchase-pending', `${id} is already paid for.`);
}
