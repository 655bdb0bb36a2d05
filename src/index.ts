import { createSession } from './checkout/session.js';
import type { Checkout } from './checkout/types.js';
import type { CheckoutOptions } from './options.js';
import { portsFor } from './wiring.js';

export type {
  Checkout,
  CheckoutState,
  Credit,
  DynamicOffer,
  Entitlement,
  Grant,
  HistoryItem,
  OfferedProduct,
  Product,
  ProductSettings,
  PurchaseResult,
  PurchaseSource,
} from './checkout/types.js';
export { CheckoutError, type ErrorCode } from './dpi/error.js';
export type { BillingCycle, ProductType, SubscriptionState, SubscriptionStatus } from './dpi/types.js';
export type { CheckoutOptions } from './options.js';

/** Starts a checkout on this TV, and its first sync. Options that cannot work throw `invalid-settings`. */
export function createCheckout(options: CheckoutOptions): Checkout {
  return createSession(portsFor(options));
}
