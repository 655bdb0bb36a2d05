import { CheckoutError } from '../base/error.js';
import {
  asDecimal,
  asFields,
  asFlag,
  asInteger,
  asList,
  asPositive,
  asText,
  asTime,
  type Fields,
} from '../base/fields.js';
import type { BillingCycle, Invoice, Item, ProductType, SubscriptionStatus } from './types.js';

const PRODUCT_TYPES: ProductType[] = ['consumable', 'non-consumable', 'limited-period', 'subscription'];
const CYCLE_UNITS: Record<string, BillingCycle['unit']> = { D: 'day', W: 'week', M: 'month', Y: 'month' };
const SUBSCRIPTION_STATUSES: SubscriptionStatus[] = [
  'active',
  'expired',
  'cancelled-by-buyer',
  'payment-failed',
  'cancelled-by-seller',
  'cancelled-by-admin',
];

export function periodEnd(startsAt?: number, periodMinutes?: number): number | undefined {
  return startsAt && periodMinutes && startsAt + periodMinutes * 60_000;
}

function unreadable(row: Fields, field: string): never {
  const id = asText(row.InvoiceID) || asText(row.ItemID) || 'with no ID';
  throw new CheckoutError(
    'unreadable-row',
    `DPI's row ${id} has no usable ${field}. Check it in the portal.`,
  );
}

function required<T>(row: Fields, field: string, read: (value: unknown) => T | undefined): T {
  return read(row[field]) ?? unreadable(row, field);
}

/** What a product's row and an invoice's row have in common. */
function decodeCommon(row: Fields): Pick<Item, 'title' | 'type' | 'periodMinutes'> {
  return {
    title: asText(row.ItemTitle) || required(row, 'ItemID', asText),
    type: PRODUCT_TYPES[(asInteger(required(row, 'ItemType', asText)) || 0) - 1] || 'unknown',

    periodMinutes: asPositive(row.Period),
  };
}

function subscriptionInfo(row: Fields): Fields {
  return asFields(asList(row.SubscriptionInfo)[0]) || {};
}

/** A subscription whose terms we cannot state is not one that we may sell. */
function decodeCycle(row: Fields): BillingCycle {
  const info = subscriptionInfo(row);
  const period = asText(info.PaymentCyclePeriod)?.trim().toUpperCase();
  return {
    unit: CYCLE_UNITS[period || ''] || unreadable(row, 'PaymentCyclePeriod'),
    every: (asPositive(info.PaymentCycleFrq) || 1) * (period === 'Y' ? 12 : 1),
    payments: asPositive(info.PaymentCycle),
    trialDays: asPositive(info.freeTrialDayCount),
  };
}

export function decodeItem(row: Fields): Item {
  const item: Item = {
    id: required(row, 'ItemID', asText),
    price: required(row, 'Price', asDecimal),
    currency: required(row, 'CurrencyID', asText),
    description: asText(row.ItemDesc),
    ...decodeCommon(row),
  };
  if (item.type === 'subscription') item.cycle = decodeCycle(row);
  return item;
}

export function decodeInvoice(row: Fields): Invoice {
  const common = decodeCommon(row);
  const subscribed = common.type === 'subscription';
  const invoice: Invoice = {
    invoiceId: required(row, 'InvoiceID', asText),
    itemId: required(row, 'ItemID', asText),
    orderedAt:
      asTime(row.OrderTime) || asTime(subscriptionInfo(row).SubsStartTime) || unreadable(row, 'OrderTime'),
    // Delivery needs neither, so neither may hold it up.
    price: asDecimal(row.Price) || '',
    currency: asText(row.OrderCurrencyID) || '',
    // A subscription is applied by being bought, and its CancelStatus is about the next cycle.
    refunded: !subscribed && required(row, 'CancelStatus', asFlag),
    applied: subscribed || required(row, 'AppliedStatus', asFlag),
    appliedAt: asTime(row.AppliedTime),
    dynamicId: asText(row.DynmcProductID),
    ...common,
  };
  if (subscribed) {
    const info = subscriptionInfo(row);
    const status = SUBSCRIPTION_STATUSES[asInteger(info.SubsStatus) ?? -1] || 'unknown';
    // A plan is kept also without its end: leaving it out would hide Cancel, and sell it again.
    invoice.endsAt = asTime(info.SubsEndTime);
    invoice.subscription = {
      status,
      renews: status === 'active' && !asFlag(row.CancelStatus),
      nextPaymentAt: asTime(info.NextPaymentTime) || asTime(info.NextCycleTime),
    };
  } else if (invoice.type === 'limited-period' && invoice.applied && !invoice.refunded) {
    invoice.endsAt =
      asTime(row.LimitEndTime) ||
      periodEnd(invoice.appliedAt, invoice.periodMinutes) ||
      unreadable(row, 'LimitEndTime');
    invoice.ended = (asInteger(row.RemainTime) ?? 1) <= 0;
  }
  return invoice;
}
