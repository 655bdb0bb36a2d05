import { createSession } from './checkout/session/session.js';
import type { Checkout } from './checkout/session/types.js';
import type { CheckoutOptions } from './options.js';
import { portsFor } from './wiring.js';

export type { Account, AccountOptions, AccountState, LoginEndpoints, SignInStep } from './account/types.js';
export { CheckoutError, type ErrorCode } from './base/error.js';
export { entitlementNames } from './checkout/ledger/products.js';
export type {
  Credit,
  DynamicOffer,
  Entitlement,
  Grant,
  HistoryItem,
  LocalizedText,
  OfferedProduct,
  OutsidePlan,
  Product,
  ProductPresentation,
  ProductSettings,
  PurchaseSource,
  Subscription,
} from './checkout/ledger/types.js';
export type { Checkout, CheckoutState, PurchaseResult } from './checkout/session/types.js';
export { createAccount } from './create-account.js';
export type { BillingCycle, ProductType, SubscriptionState, SubscriptionStatus } from './dpi/types.js';
export type { CheckoutOptions } from './options.js';

/** Set only by `preview --app` and `vite dev`, which compare the options with the settings and add their clock. */
declare const TIZEN_CHECKOUT_PREVIEW: ((options: CheckoutOptions) => CheckoutOptions) | undefined;

/**
 * Starts a checkout on this TV, and its first sync. Options that cannot work throw `invalid-settings`.
 *
 * @example
 * ```ts
 * const checkout = createCheckout({ appId, securityKey, products: { monthly: { entitlement: 'premium' } } });
 * checkout.subscribe(() => draw(checkout.has('premium')));
 * ```
 */
export function createCheckout(options: CheckoutOptions): Checkout {
  return createSession(
    portsFor(typeof TIZEN_CHECKOUT_PREVIEW === 'function' ? TIZEN_CHECKOUT_PREVIEW(options) : options),
  );
}
