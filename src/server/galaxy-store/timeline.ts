import type { Fact } from './facts.js';

/** Two of Samsung's times this close tell of one moment. */
const SAME_MOMENT_MS = 60_000;

/** An item, or one subscription from the purchase that started it, as the events leave it. */
export interface Holding {
  purchaseId: string;
  subscription: boolean;
  itemId?: string;
  startedAt: number;
  test: boolean;
  latestPaymentId: string;
  paidUntil: number;
  renewsAt?: number;
  graceUntil?: number;
  cancelled?: boolean;
  refusedPrice?: boolean;
  replaced?: { by: Holding; at: number };
}

/** Samsung may go on naming the very first purchase after a change of plan, or may name the new one. */
function concerned(holding: Holding, fact: Fact): Holding {
  const { replaced } = holding;
  if (!replaced) return holding;
  const isAt = (time: number): boolean => Math.abs(time - (fact.until ?? 0)) < SAME_MOMENT_MS;
  const isOfOldPlan = fact.itemId
    ? fact.itemId === holding.itemId && fact.itemId !== replaced.by.itemId
    : isAt(holding.paidUntil) || isAt(replaced.at);
  return isOfOldPlan ? holding : concerned(replaced.by, fact);
}

function latest(holding: Holding): Holding {
  return holding.replaced ? latest(holding.replaced.by) : holding;
}

function pay(holding: Holding, { name, until = 0, renewsAt, paymentId }: Fact): void {
  if (until >= holding.paidUntil) holding.latestPaymentId = paymentId ?? holding.latestPaymentId;
  // A payment for time that we already know of is old news, and undoes no cancellation.
  if (until <= holding.paidUntil && name !== 'ARS_RESUBSCRIBED') return;
  holding.paidUntil = Math.max(holding.paidUntil, until);
  Object.assign(holding, { renewsAt, graceUntil: undefined, cancelled: false, refusedPrice: false });
}

function apply(holding: Holding, fact: Fact): void {
  const { name, until } = fact;
  holding.itemId ??= fact.itemId;
  holding.test ||= fact.test;
  if (name === 'ARS_UNSUBSCRIBED') {
    Object.assign(holding, { cancelled: true, paidUntil: until ?? holding.paidUntil, graceUntil: undefined });
  } else if (name === 'ARS_IN_GRACE_PERIOD') {
    if (!holding.cancelled && until && until > holding.paidUntil) holding.graceUntil = until;
  } else if (name === 'ARS_PRICECHANGE_AGREED') {
    holding.refusedPrice = fact.agreed === false;
  } else if (name !== 'ARS_REFUNDED') {
    pay(holding, fact);
  }
}

/** Replays a chain's facts, given in Samsung's order. `firstOf` is what the status call says started a subscription. */
export function holdingsOf(facts: Fact[], firstOf: (purchaseId: string) => string | undefined): Holding[] {
  const holdings = new Map<string, Holding>();
  const byPayment = new Map<string | undefined, Holding>();
  const steps = facts.map((fact): [Fact, Holding] => {
    const { purchaseId, paymentId } = fact;
    const holding = holdings.get(purchaseId) ?? {
      purchaseId,
      subscription: fact.name.startsWith('ARS_'),
      startedAt: fact.signedAt,
      test: false,
      latestPaymentId: purchaseId,
      paidUntil: 0,
    };
    holdings.set(purchaseId, holding);
    if (paymentId && !byPayment.has(paymentId)) byPayment.set(paymentId, holding);
    return [fact, holding];
  });

  for (const [fact, holding] of steps) {
    if (fact.name !== 'ARS_UPDOWNGRADED' && fact.name !== 'ARS_RESUBSCRIBED') {
      apply(concerned(holding, fact), fact);
      continue;
    }
    const oldId = fact.replacesId ?? firstOf(fact.purchaseId) ?? fact.purchaseId;
    const named = [holdings.get(oldId), byPayment.get(oldId)].find((one) => one && one !== holding);
    const [old, next] = [named && latest(named), latest(holding)];
    if (old && old !== next) old.replaced = { by: next, at: fact.signedAt };
    apply(next, fact);
  }
  return [...holdings.values()];
}
