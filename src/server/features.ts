import { type CustomerOperations, customers } from './core/customers/index.js';
import type { LedgerRecord } from './core/customers/types.js';
import { erasedPurchases } from './core/erased-purchases.js';
import { type EventOperations, type EventOptions, events } from './core/events/index.js';
import type { CoreOptions, Feature } from './core/feature.js';
import { health } from './core/health.js';
import { supportConsole } from './features/console/index.js';
import { type ImportOperations, imports } from './features/imports/index.js';
import { type OperatorOptions, operators } from './features/operators/index.js';
import type { AuditRecord, SupportOperations } from './features/operators/types.js';
import { type WalletOperations, wallet } from './features/wallet/index.js';
import type { Wallet, WalletOptions } from './features/wallet/types.js';
import { type GalaxyOperations, galaxyStore } from './sources/galaxy-store/index.js';
import type { GalaxyStore, GalaxyStoreOptions, StoredGalaxyEvent } from './sources/galaxy-store/types.js';
import type { Adjustment } from './sources/gifts/adjust.js';
import { type GiftOperations, gifts } from './sources/gifts/index.js';
import {
  type OutsidePlanOperations,
  type OutsideStoreVersion,
  outsidePlans,
} from './sources/outside-plans/index.js';
import { type SamsungOperations, samsungCheckout } from './sources/samsung-checkout/index.js';
import type { SamsungOptions } from './sources/samsung-checkout/options.js';
import type { TransferLink } from './sources/samsung-checkout/transfers.js';
import { type StripeOperations, stripe } from './sources/stripe/index.js';
import type { StripeOptions, StripeRecord } from './sources/stripe/types.js';

// The only file that names every source and feature.

/** Migrations and commit effects run in this order. */
export const FEATURES: Feature[] = [
  customers,
  events,
  erasedPurchases,
  health,
  samsungCheckout,
  gifts,
  galaxyStore,
  outsidePlans,
  stripe,
  wallet,
  imports,
  operators,
  supportConsole,
];

export interface CheckoutServerOptions extends CoreOptions, EventOptions, SamsungOptions, OperatorOptions {
  /** Turns on `POST /iap/isn`. */
  galaxyStore?: GalaxyStoreOptions;
  /** Turns on `POST /cards/:cardId/:refId`. */
  wallet?: WalletOptions;
  /** Turns on `POST /stripe/webhook`. It needs the `stripe` package. */
  stripe?: StripeOptions;
}

/** Everything that the server holds of one customer. */
export interface CustomerRecord extends LedgerRecord {
  adjustments: Adjustment[];
  /** Samsung Checkout purchases that another customer pays for, or has. */
  transfers: TransferLink[];
  /** What operators changed for them, the newest first. */
  audit?: AuditRecord[];
  galaxyEvents: StoredGalaxyEvent[];
  outsideStores: OutsideStoreVersion[];
  stripeSubscriptions: StripeRecord[];
}

/** The operator's API. Each is also `POST /v1/admin/NAME`, with `galaxyEvents` spelt `galaxy-events`, and so on. */
export interface Operations
  extends CustomerOperations<CustomerRecord>,
    EventOperations,
    SamsungOperations,
    GiftOperations,
    SupportOperations,
    ImportOperations,
    GalaxyOperations,
    OutsidePlanOperations,
    StripeOperations,
    WalletOperations {}

/** Each is there when its option is set. */
export interface Exposed {
  galaxyStore?: GalaxyStore;
  wallet?: Wallet;
}
