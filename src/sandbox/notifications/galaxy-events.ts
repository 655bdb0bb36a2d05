import { DAY } from '../time.js';
import type { Payment, PhoneOrder, Plan, Sales } from './galaxy-sales.js';

const GRACE_MS = 7 * DAY;

/** What can happen in the Galaxy Store. A subscription is named by the ID of any of its payments. */
export interface GalaxyActions<Told> {
  buy(itemId: string, order?: PhoneOrder): Told;
  subscribe(itemId: string, order?: PhoneOrder): Told;
  /** Of an item, or of one payment of a subscription, which goes on running. */
  refund(purchaseId: string): Told;
  /** Charges one more cycle, which also ends a grace period. */
  renew(purchaseId: string): Told;
  /** Starts a grace period of seven days. */
  failRenewal(purchaseId: string): Told;
  unsubscribe(purchaseId: string): Told;
  /** Takes a cancellation back, or starts a new subscription once the old has run out. */
  resubscribe(purchaseId: string): Told;
  /** Refunds the latest payment, and ends the subscription now. */
  revoke(purchaseId: string): Told[];
  /** Ends the subscription now, and starts one to another item. */
  changePlan(purchaseId: string, itemId: string, order?: PhoneOrder): Told;
  answerPriceChange(purchaseId: string, agreed: boolean): Told;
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
export function galaxyActions<Told>(
  sales: Sales,
  sign: (event: string, data: object, purchaseId: string) => Told,
): GalaxyActions<Told> {
  const tell = (event: string, { order, purchaseId }: Payment, data: object): Told =>
    sign(event, { ...data, testPayYn: yn(order.test), betaTestYn: yn(order.beta) }, purchaseId);
  const tellOf = (event: string, { first, latest }: Plan, data: object): Told =>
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

  const actions: GalaxyActions<Told> = {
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
      const old = Object.assign(sales.plan(purchaseId), { active: false, endsAt: sales.now() });
      const { test, beta } = old.first.order;
      const plan = sales.subscribe(itemId, { test, beta, ...order });
      return tell('ARS_UPDOWNGRADED', plan.first, {
        oldItemId: old.first.itemId,
        oldPaymentPlan: 'Regular',
        ...ids('old', old.latest),
        newItemId: itemId,
        newPaymentPlan: 'Regular',
        ...ids('new', plan.first),
        ...term(plan),
      });
    },
    answerPriceChange(purchaseId, agreed) {
      const plan = sales.plan(purchaseId);
      return tellOf('ARS_PRICECHANGE_AGREED', plan, { itemId: plan.first.itemId, agreeYn: yn(agreed) });
    },
  };
  return actions;
}
