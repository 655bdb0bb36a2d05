import { createClock } from './checkout/clock.js';
import { createEngine } from './checkout/engine.js';
import { createRemoteBackend } from './checkout/remote-backend.js';
import { createSession } from './checkout/session.js';
import type { Checkout } from './checkout/types.js';
import { createDpiClient } from './dpi/client.js';
import { httpTransport } from './dpi/http.js';
import { type CheckoutOptions, checkOptions } from './options.js';
import { billingTransport } from './tv/billing-transport.js';
import { createTvDevice } from './tv/device.js';
import { createTvLedgerStore } from './tv/ledger-store.js';
import { createLocalCache } from './tv/local-cache.js';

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
  checkOptions(options);
  const appId = `${options.appId}`;
  const cache = options.cache || createLocalCache(appId);
  const clock = createClock(options.now || (() => Date.now()), cache);
  const store = options.store || createTvLedgerStore();
  const { serverUrl } = options;

  const backend = serverUrl
    ? createRemoteBackend(appId, { ...options, serverUrl }, cache, store)
    : createEngine({
        appId,
        products: options.products,
        store,
        now: clock.now,
        dpi: (zone) =>
          createDpiClient({
            appId,
            securityKey: (zone === 'DEV' && options.securityKeyDev) || (options.securityKey as string),
            transport:
              options.transport === 'webapis' ? billingTransport(zone) : httpTransport(zone, options),
            verifyCheckValues: options.verifyCheckValues,
          }),
      });
  const device = options.device || createTvDevice(appId, options);
  return createSession({ backend, device, cache, clock, balancesOnDevice: !serverUrl });
}
