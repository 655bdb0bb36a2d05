import type { Assumptions } from '../assumptions.js';
import { limitEnd } from '../orders.js';
import { localPrice } from '../prices.js';
import { willRenew } from '../subscriptions.js';
import { stamp } from '../time.js';
import type { SandboxInvoice, SandboxProduct, SandboxStatus, SandboxSubscription } from '../types.js';
import type { Call } from './call.js';
import { CYCLE_CODES, STATUS_CODES, TYPE_CODES } from './codes.js';

/** A list row, less its `Seq`. Fields left undefined do not reach the JSON. */
export interface Row {
  ItemID: string;
  [field: string]: unknown;
}

function typeCode(type: SandboxProduct['type'], assumptions: Assumptions): number {
  return type === 'dynamic' ? assumptions.dynamicItemType : TYPE_CODES[type];
}

export function itemRow(product: SandboxProduct, { country, market, state }: Call): Row {
  const cycle = product.type === 'subscription' ? product.cycle : undefined;
  return {
    ItemID: product.id,
    ItemTitle: product.title,
    ItemDesc: product.description,
    ItemType: typeCode(product.type, state.assumptions),
    Period: product.type === 'limited-period' ? product.periodMinutes : undefined,
    Price: Number(localPrice(product, country, market)),
    CurrencyID: market.currency,
    SubscriptionInfo: cycle && {
      PaymentCyclePeriod: CYCLE_CODES[cycle.unit],
      PaymentCycleFrq: cycle.every,
      PaymentCycle: cycle.payments ?? 0,
      freeTrialDayCount: cycle.trialDays,
    },
  };
}

function subscriptionInfo(
  invoice: SandboxInvoice,
  subscription: SandboxSubscription,
  status: SandboxStatus,
): object {
  const next = (delay: number): string => (willRenew(subscription) ? stamp(subscription.endsAt + delay) : '');
  return {
    SubscriptionId: invoice.invoiceId,
    SubsStartTime: stamp(invoice.orderedAt),
    SubsEndTime: stamp(subscription.endsAt),
    SubsStatus: STATUS_CODES[subscription.status],
    LastPaymentAmount: subscription.payments > 0 ? invoice.price : '0.00',
    LastPaymentTime: stamp(subscription.lastPaidAt),
    NextCycleTime: next(0),
    NextPaymentTime: next(status.renewalDelayAnnounced ? status.renewalDelay : 0),
  };
}

function limitFields(invoice: SandboxInvoice, now: number): object {
  const end = limitEnd(invoice);
  return {
    Period: invoice.periodMinutes,
    LimitEndTime: end === undefined ? '' : stamp(end),
    RemainTime: end === undefined ? '' : String(Math.max(0, end - now) / 1000),
  };
}

export function invoiceRow(
  invoice: SandboxInvoice,
  now: number,
  { assumptions, status }: Call['state'],
): Row {
  const { subscription, appliedAt } = invoice;
  return {
    InvoiceID: invoice.invoiceId,
    ItemID: invoice.itemId,
    ItemTitle: invoice.title,
    ItemType: typeCode(invoice.type, assumptions),
    DynmcProductID: assumptions.echoDynamicProductId ? invoice.dynamicProductId : undefined,
    OrderTime: stamp(invoice.orderedAt),
    Price: Number(invoice.price),
    OrderCurrencyID: invoice.currency,
    CancelStatus: subscription ? subscription.cancelledAt !== undefined : invoice.refunded,
    AppliedStatus: invoice.applied,
    AppliedTime: appliedAt === undefined ? undefined : stamp(appliedAt),
    ...(invoice.type === 'limited-period' && limitFields(invoice, now)),
    SubscriptionInfo: subscription && subscriptionInfo(invoice, subscription, status),
  };
}
