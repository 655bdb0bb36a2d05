import { DAY } from '../time.js';
import type { Payment, PhoneOrder, Plan, Sales } from './galaxy-sales.js';

const GRACE_MS = 7 * DAY;

/** What can happen in the Galaxy Store. A subscription is named by the ID of any of its payments. */
export interface GalaxyActions<Signed> {
  buy(itemId: string, order?: PhoneOrder): Signed;
  subscribe(itemId: string, order?: PhoneOrder): Signed;
  /** Of an item, or of one payment of a subscription, which goes on running. */
  refund(purchaseId: string): Signed;
  /** Charges one more cycle, which also ends a grace period. */
  renew(purchaseId: string): Signed;
  /** Starts a grace period of seven days. For the silent first day, only move the clock past the renewal. */
  failRenewal(purchaseId: string): Signed;
  unsubscribe(purchaseId: string): Signed;
  /** Takes a cancellation back, or starts a new subscription once the old has run out. */
  resubscribe(purchaseId: string): Signed;
  /** Refunds the latest payment, and ends the subscription now. */
  revoke(purchaseId: string): Signed[];
  /** Ends the subscription now, and starts one to another item. */
  changePlan(purchaseId: string, itemId: string, order?: PhoneOrder): Signed;
  /** A deferred change: the old plan runs to its next renewal, and `renew` then charges for the new one. */
  downgrade(purchaseId: string, itemId: string, order?: PhoneOrder): Signed;
  answerPriceChange(purchaseId: string, agreed: boolean): Signed;
}

const seconds = (time: number): number => time / 1000;
const yn = (flag?: boolean): string => (flag ? 'Y' : 'N');

function ids(role: string, { orderId, purchaseId }: Payment): object {
  return { [`${role}OrderId`]: orderId, [`${role}PurchaseId`]: purchaseId };
}

function term({ endsAt }: Plan): object {
  return { scheduledTimeOfRenewal: seconds(endsAt), validUntil: seconds(endsAt) };
}

/** `sign` makes the notification of an event about a payment. */
export function galaxyActions<Signed>(
  sales: Sales,
  sign: (event: string, data: object, purchaseId: string) => Signed,
): GalaxyActions<Signed> {
  const tell = (event: string, { order, purchaseId }: Payment, data: object): Signed =>
    sign(event, { ...data, testPayYn: yn(order.test), betaTestYn: yn(order.beta) }, purchaseId);
  const tellOf = (event: string, { first, latest }: Plan, data: object): Signed =>
    tell(event, latest, { ...ids('first', first), ...data });

  /** With no `obfuscatedAccountId`, which only the receipt is known to carry. */
  function bought({ itemId, orderId, purchaseId, order }: Payment): object {
    return { itemId, orderId, purchaseId, passThroughParam: order.passThroughParam ?? null };
  }
  const paidUp = (plan: Plan): object => ({
    itemId: plan.first.itemId,
    paymentPlan: 'Regular',
    ...term(plan),
  });

  function replacePlan(old: Plan, itemId: string, order: PhoneOrder): Plan {
    const { test, beta } = old.first.order;
    old.active = false;
    return sales.subscribe(itemId, { test, beta, ...order });
  }
  const tellOfChange = (old: Plan, plan: Plan): Signed =>
    tell('ARS_UPDOWNGRADED', plan.first, {
      oldItemId: old.first.itemId,
      oldPaymentPlan: 'Regular',
      ...ids('old', old.latest),
      newItemId: plan.first.itemId,
      newPaymentPlan: 'Regular',
      ...ids('new', plan.first),
      ...term(plan),
    });

  const actions: GalaxyActions<Signed> = {
    buy(itemId, order = {}) {
      const payment = sales.charge(itemId, order);
      return tell('ITEM_PURCHASED', payment, bought(payment));
    },
    subscribe(itemId, order = {}) {
      const plan = sales.subscribe(itemId, order);
      return tell('ARS_SUBSCRIBED', plan.first, { ...bought(plan.first), ...paidUp(plan) });
    },
    refund(purchaseId) {
      const payment = Object.assign(sales.payment(purchaseId), { refunded: true });
      if (!payment.plan) return tell('ITEM_REFUNDED', payment, { orderId: payment.orderId, purchaseId });
      const data = { ...ids('refunded', payment), refundedPurchaseDate: seconds(payment.paidAt) };
      return tellOf('ARS_REFUNDED', payment.plan, data);
    },
    renew(purchaseId) {
      const plan = sales.plan(purchaseId);
      const event = plan.graceEndsAt ? 'ARS_OUT_GRACE_PERIOD' : 'ARS_RENEWED';
      sales.renew(plan);
      return tellOf(event, plan, { ...ids('renewed', plan.latest), ...paidUp(plan) });
    },
    failRenewal(purchaseId) {
      const plan = sales.plan(purchaseId);
      plan.graceEndsAt = plan.endsAt + GRACE_MS;
      return tellOf('ARS_IN_GRACE_PERIOD', plan, {
        itemId: plan.first.itemId,
        gracePeriodStartDate: seconds(plan.endsAt),
        gracePeriodEndDate: seconds(plan.graceEndsAt),
      });
    },
    unsubscribe(purchaseId) {
      const plan = Object.assign(sales.plan(purchaseId), { active: false, graceEndsAt: undefined });
      return tellOf('ARS_UNSUBSCRIBED', plan, { validUntil: seconds(plan.endsAt) });
    },
    resubscribe(purchaseId) {
      const old = sales.plan(purchaseId);
      const plan = old.endsAt > sales.now() ? old : sales.subscribe(old.first.itemId, old.first.order);
      plan.active = true;
      return tell('ARS_RESUBSCRIBED', plan.first, { ...ids('resubscribed', plan.first), ...paidUp(plan) });
    },
    revoke(purchaseId) {
      const plan = Object.assign(sales.plan(purchaseId), { endsAt: sales.now() });
      return [actions.refund(plan.latest.purchaseId), actions.unsubscribe(purchaseId)];
    },
    changePlan(purchaseId, itemId, order = {}) {
      const old = Object.assign(sales.plan(purchaseId), { endsAt: sales.now() });
      return tellOfChange(old, replacePlan(old, itemId, order));
    },
    downgrade(purchaseId, itemId, order = {}) {
      const old = sales.plan(purchaseId);
      const plan = Object.assign(replacePlan(old, itemId, order), { endsAt: old.endsAt });
      plan.first.free = true;
      return tellOfChange(old, plan);
    },
    answerPriceChange(purchaseId, agreed) {
      const plan = sales.plan(purchaseId);
      return tellOf('ARS_PRICECHANGE_AGREED', plan, { itemId: plan.first.itemId, agreeYn: yn(agreed) });
    },
  };
  return actions;
}
