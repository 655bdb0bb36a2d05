import { CheckoutError } from '../../base/error.js';
import type { OfferedProduct, Subscription } from './types.js';

function whereToCancel({ cancellable, billedBy, source, transferred }: Subscription): string {
  if (cancellable) return 'with cancelSubscription';
  if (transferred) return "from its new owner's account";
  if (billedBy) return `at ${billedBy}`;
  return source === 'galaxy-store' ? 'in the Galaxy Store' : 'where it was bought';
}

function howToSubscribe(productId: string, plan: Subscription): string {
  const held = `The viewer has the plan "${plan.title}" (${plan.productId})`;
  if (plan.billedBy && !plan.endsAt && !plan.mayCharge) return `${held}, for good.`;
  const end = plan.endsAt ? `, on ${new Date(plan.endsAt).toISOString().slice(0, 10)}` : '';
  const running = plan.givesAccess || plan.transferred;
  const when = running ? `once its paid time ends${end}` : `once ${plan.billedBy || 'Samsung'} has ended it`;
  if (!plan.mayCharge) return `${held}, which will not renew. ${productId} can be bought ${when}.`;
  return `${held}, which may be charged again. Cancel it ${whereToCancel(plan)}, and ${productId} can be bought ${when}.`;
}

/** Throws where paying for a product could be paying twice. */
export function requireNotHeld({ id, owned, pending, blockedBy, outsidePlansError }: OfferedProduct): void {
  if (blockedBy) {
    throw new CheckoutError(pending ? 'purchase-pending' : 'already-owned', howToSubscribe(id, blockedBy));
  }
  if (owned) throw new CheckoutError('already-owned', `The viewer already has ${id}.`);
  if (pending) throw new CheckoutError('purchase-pending', `${id} is already paid for.`);
  if (outsidePlansError) throw outsidePlansError;
}
