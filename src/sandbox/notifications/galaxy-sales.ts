import { randomBytes } from 'node:crypto';
import { CheckoutError } from '../../base/error.js';
import type { BillingCycle } from '../../dpi/types.js';
import { addCycles } from '../time.js';

/** What a phone app passes to the Galaxy Store, and what the store knows of the item. */
export interface PhoneOrder {
  obfuscatedAccountId?: string;
  passThroughParam?: string;
  title?: string;
  /** A decimal string; `0.99` US dollars unless set. */
  price?: string;
  currency?: string;
  /** Of a subscription; monthly unless set. */
  cycle?: BillingCycle;
  test?: boolean;
  /** Bought in a closed beta. Unless `test` is set too, the tester really paid. */
  beta?: boolean;
  /** The phone app has already used it up. */
  consumed?: boolean;
}

export interface Payment {
  purchaseId: string;
  orderId: string;
  itemId: string;
  order: PhoneOrder;
  paidAt: number;
  refunded: boolean;
  /** It starts a deferred plan, and nothing was charged. */
  free?: boolean;
  /** The receipt call does not know it yet. */
  withheld?: boolean;
  plan?: Plan;
}

export interface Plan {
  first: Payment;
  latest: Payment;
  endsAt: number;
  active: boolean;
  graceEndsAt?: number;
}

/** Every payment that the simulated Galaxy Store has taken. */
export class Sales {
  readonly payments = new Map<string, Payment>();

  /** The calls that answer 503. */
  readonly failing = new Set<'receipt' | 'status'>();

  constructor(private readonly clock: () => number) {}

  /** In whole seconds, as Samsung records it. */
  now(): number {
    return Math.floor(this.clock() / 1000) * 1000;
  }

  charge(itemId: string, order: PhoneOrder): Payment {
    const purchaseId = randomBytes(32).toString('hex');
    const orderId = `S${purchaseId.slice(0, 19).toUpperCase()}`;
    const payment = { purchaseId, orderId, itemId, order, paidAt: this.now(), refunded: false };
    this.payments.set(purchaseId, payment);
    return payment;
  }

  subscribe(itemId: string, order: PhoneOrder): Plan {
    const first = this.charge(itemId, order);
    first.plan = { first, latest: first, endsAt: cycleAfter(first.paidAt, order), active: true };
    return first.plan;
  }

  renew(plan: Plan): void {
    const { itemId, order } = plan.first;
    const latest = Object.assign(this.charge(itemId, order), { plan });
    Object.assign(plan, {
      latest,
      endsAt: cycleAfter(plan.endsAt, order),
      active: true,
      graceEndsAt: undefined,
    });
  }

  payment(purchaseId: string): Payment {
    const payment = this.payments.get(purchaseId);
    if (!payment) throw new CheckoutError('invalid-argument', `The sandbox has no purchase ${purchaseId}.`);
    return payment;
  }

  plan(purchaseId: string): Plan {
    const { plan } = this.payment(purchaseId);
    if (!plan) throw new CheckoutError('invalid-argument', `${purchaseId} is not a subscription.`);
    return plan;
  }
}

function cycleAfter(start: number, { cycle = { unit: 'month', every: 1 } }: PhoneOrder): number {
  return addCycles(start, cycle, 1);
}
