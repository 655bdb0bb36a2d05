import { type Fact, SAME_MOMENT_MS } from './facts.js';

/** An item, or one subscription from the purchase that started it, as the events leave it. */
export interface PurchaseState {
  purchaseId: string;
  subscription: boolean;
  itemId?: string;
  startedAt: number;
  test: boolean;
  latestPaymentId: string;
  paidUntil: number;
  /** The latest end that was ever paid for. A cancellation may bring `paidUntil` forward, but not this. */
  longestPaid: number;
  /** When Samsung signed its first renewal. */
  firstRenewedAt?: number;
  renewsAt?: number;
  graceUntil?: number;
  cancelled?: boolean;
  refusedPrice?: boolean;
  replaced?: Replacement;
  /** The other side of `replaced`. */
  replaces?: PurchaseState;
}

/** A change of plan, or a new subscription after the old ran out. */
export interface Replacement {
  by: PurchaseState;
  at: number;
  /** The dates that it gave for the new plan. */
  dates: number[];
}

/** Samsung may go on naming the very first purchase after a change of plan, or may name the new one. */
function concerned(state: PurchaseState, fact: Fact): PurchaseState {
  const { replaced } = state;
  if (!replaced) return state;
  const isAt = (time: number): boolean => Math.abs(time - (fact.until ?? 0)) < SAME_MOMENT_MS;
  const isOfOldPlan = fact.itemId
    ? fact.itemId === state.itemId && fact.itemId !== replaced.by.itemId
    : isAt(state.paidUntil) || isAt(replaced.at);
  return isOfOldPlan ? state : concerned(replaced.by, fact);
}

function latest(state: PurchaseState): PurchaseState {
  return state.replaced ? latest(state.replaced.by) : state;
}

function pay(state: PurchaseState, { name, until = 0, renewsAt, paymentId, signedAt }: Fact): void {
  if (paymentId) state.firstRenewedAt ??= signedAt;
  state.longestPaid = Math.max(state.longestPaid, until);
  if (until >= state.paidUntil) state.latestPaymentId = paymentId ?? state.latestPaymentId;
  // A payment for time that we already know of is old news, and undoes no cancellation.
  if (until <= state.paidUntil && name !== 'ARS_RESUBSCRIBED') return;
  state.paidUntil = Math.max(state.paidUntil, until);
  Object.assign(state, { renewsAt, graceUntil: undefined, cancelled: false, refusedPrice: false });
}

function apply(state: PurchaseState, fact: Fact): void {
  const { name, until } = fact;
  state.itemId ??= fact.itemId;
  state.test ||= fact.test;
  if (name === 'ARS_UNSUBSCRIBED') {
    Object.assign(state, { cancelled: true, paidUntil: until ?? state.paidUntil, graceUntil: undefined });
  } else if (name === 'ARS_IN_GRACE_PERIOD') {
    if (!state.cancelled && until && until > state.paidUntil) state.graceUntil = until;
  } else if (name === 'ARS_PRICECHANGE_AGREED') {
    state.refusedPrice = fact.agreed === false;
  } else if (name !== 'ARS_REFUNDED') {
    pay(state, fact);
  }
}

/** Replays a chain's facts, given in Samsung's order. `firstOf` is what the status call says started a subscription. */
export function statesOf(
  facts: Fact[],
  firstOf: (purchaseId: string) => string | undefined,
): PurchaseState[] {
  const states = new Map<string, PurchaseState>();
  const byPayment = new Map<string | undefined, PurchaseState>();
  const steps = facts.map((fact): [Fact, PurchaseState] => {
    const { purchaseId, paymentId } = fact;
    const state = states.get(purchaseId) ?? {
      purchaseId,
      subscription: false,
      startedAt: fact.signedAt,
      test: false,
      latestPaymentId: purchaseId,
      paidUntil: 0,
      longestPaid: 0,
    };
    // A repair may have taken it for an item.
    state.subscription ||= fact.name.startsWith('ARS_');
    states.set(purchaseId, state);
    if (paymentId && !byPayment.has(paymentId)) byPayment.set(paymentId, state);
    return [fact, state];
  });

  for (const [fact, state] of steps) {
    if (fact.name !== 'ARS_UPDOWNGRADED' && fact.name !== 'ARS_RESUBSCRIBED') {
      apply(concerned(state, fact), fact);
      continue;
    }
    const oldId = fact.replacesId ?? firstOf(fact.purchaseId) ?? fact.purchaseId;
    const named = [states.get(oldId), byPayment.get(oldId)].find((one) => one && one !== state);
    const [old, next] = [named && latest(named), latest(state)];
    if (old && old !== next) {
      const dates = [fact.until, fact.renewsAt].flatMap((date) => date ?? []);
      old.replaced = { by: next, at: fact.signedAt, dates };
      next.replaces = old;
    }
    apply(next, fact);
  }
  return [...states.values()];
}
