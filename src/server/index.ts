import type { CheckoutServerOptions } from './features.js';
import { type CheckoutServer, openServer } from './server.js';

export { CheckoutError } from '../base/error.js';
export type { ErasedPlan, EraseRequest, Erasure } from './core/customers/erase.js';
export type { Transfer, TransferRequest } from './core/customers/transfer.js';
export type { PurchaseRecord, TimelineItem } from './core/customers/types.js';
export type {
  CheckoutEvent,
  CheckoutEventData,
  CheckoutEventType,
  EventReceiver,
  StoredEvent,
  UnsentEvent,
} from './core/events/types.js';
export type { CustomerHoldings } from './core/ledger/read.js';
export type { ImportedCustomer, ImportState } from './features/imports/index.js';
export type {
  Answer,
  AttentionItem,
  AuditRecord,
  DpiStatus,
  ExplainedAccess,
  ExplainedEvent,
  ExplainedPurchase,
  Explanation,
  Finding,
  HistoryLine,
  Overview,
  SearchMatch,
  SearchResult,
} from './features/operators/types.js';
export type * from './features/wallet/types.js';
export type { CheckoutServerOptions, CustomerRecord, Operations } from './features.js';
export type { JwtAuth, ServerAuth } from './platform/auth/options.js';
export type { ServerLogger } from './platform/log/fields.js';
export type { CheckoutServer } from './server.js';
export type * from './sources/galaxy-store/types.js';
export type { Adjustment, GiftRequest } from './sources/gifts/adjust.js';
export type { OutsidePlansRequest } from './sources/outside-plans/replace.js';
export type { HeldInvoice } from './sources/samsung-checkout/dynamic/settle.js';
export type {
  DynamicProduct,
  DynamicProducts,
  DynamicTitle,
} from './sources/samsung-checkout/dynamic/titles.js';
export type * from './sources/stripe/types.js';

/**
 * Opens and migrates the database, and makes the app. Options that cannot work reject with `invalid-settings`.
 *
 * @example
 * const server = await createCheckoutServer({ appId, securityKey, auth: { mode: 'samsung-uid' } });
 * app.route('/checkout', server.app);
 */
export async function createCheckoutServer(options: CheckoutServerOptions): Promise<CheckoutServer> {
  return (await openServer(options)).server;
}
