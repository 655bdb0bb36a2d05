import type { TVServerType } from 'tizen-tv-webapis';
import { CheckoutError, describe } from '../base/error.js';
import { asFields, asText, parseFields } from '../base/fields.js';
import type { Customer } from '../checkout/engine/ports.js';
import type { Order } from '../checkout/ledger/ledger.js';
import type { PaymentOutcome } from '../checkout/session/ports.js';
import { requireApi, samsungCodeOf } from './webapis.js';

const TITLE_LIMIT = 100;
/** Cutting one of these short would charge for something else, or charge somebody else. */
const LIMITS: Record<string, number> = {
  OrderItemID: 30,
  OrderTotal: 20,
  OrderCurrencyID: 10,
  OrderCustomID: 100,
};

function paymentDetails(customer: Customer, order: Order, image = ''): string {
  const { dynamic } = order;
  const details: Record<string, string | undefined> = {
    OrderItemID: dynamic?.itemId || order.itemId,
    // The cut may fall inside an emoji.
    OrderTitle: order.title.slice(0, TITLE_LIMIT).replace(/[\ud800-\udbff]$/, ''),
    OrderTotal: order.price,
    OrderCurrencyID: order.currency,
    OrderID: order.orderId,
    OrderCustomID: customer.customerId,
    // The sheet is another app: it cannot read our files, and it shows only JPEG and PNG.
    OrderItemPath: /^https?:\/\/[^?#]+\.(jpe?g|png)([?#]|$)/i.test(image) ? image : undefined,
    // The server has checked these against their limits.
    DynmcProductID: dynamic && order.itemId,
    DynmcProductInfo: dynamic?.info,
    DynmcShareCategory: dynamic?.shareCategory,
    DynmcTaxCategory: dynamic?.taxCategory,
  };
  for (const [field, limit] of Object.entries(LIMITS)) {
    if ((details[field] || '').length > limit) {
      throw new CheckoutError('invalid-argument', `${field} is over Samsung's limit of ${limit} characters.`);
    }
  }
  return JSON.stringify(details);
}

function failure(cause: unknown): PaymentOutcome {
  const error =
    cause instanceof CheckoutError
      ? cause
      : new CheckoutError('payment-failed', `The payment did not go through: ${describe(cause)}`, {
          retryable: true,
          samsungCode: samsungCodeOf(cause),
          cause,
        });
  return { outcome: 'failed', error };
}

function outcomeOf(answer: unknown): PaymentOutcome {
  const { payResult, payDetail } = asFields(answer) || {};
  const result = asText(payResult)?.trim().toUpperCase();
  if (result === 'SUCCESS') {
    return { outcome: 'paid', reportedInvoiceId: asText(parseFields(payDetail)?.InvoiceID) };
  }
  return result === 'CANCEL' ? { outcome: 'cancelled' } : failure(result || 'no payResult');
}

export function pay(
  appId: string,
  customer: Customer,
  order: Order,
  image?: string,
): Promise<PaymentOutcome> {
  return new Promise<unknown>((resolve, reject) => {
    const details = paymentDetails(customer, order, image);
    requireApi('billing').buyItem(appId, customer.zone as TVServerType, details, resolve, reject);
  }).then(outcomeOf, failure);
}
