import type { ErrorCode } from '../../base/error.js';
import type { PaymentReport } from '../ledger/ledger.js';
import type { Statement } from '../ledger/statement.js';
import type { Product } from '../ledger/types.js';

/** What a TV and the seller's server say to each other. Old TVs stay in use, so fields are only ever added. */

/**
 * Sent as `protocol` in every request. A TV that sends none may not read an entry's `activeAt`, so the server
 * must tell it of a long grace in another way.
 */
export const PROTOCOL = 2;

/** As many invoice IDs as one request may list. */
export const MAX_LISTED_IDS = 1000;

/** A customer's calls, by their path under `v1/`. Each body also has `appId`, `protocol` and the fields of `Customer`. */
export interface Requests {
  sync: { resting: string[] };
  order: { orderId: string; productId: string; replaces?: string[] };
  payment: { orderId: string } & PaymentReport;
  spend: { balance: string; amount: number; requestId: string };
  cancel: { invoiceId: string };
  /** The balances that the TV kept itself, and the invoices that it credited. */
  'carry-over': { invoiceIds: string[]; balances: Statement['balances'] };
}

export interface WireError {
  code: ErrorCode;
  message: string;
  retryable: boolean;
  samsungCode?: string;
}

/** `catalog` answers with `products`, and every other call with `statement`. */
export interface Reply {
  products: Product[];
  statement: Statement;
  resting?: string[];
  problems?: WireError[];
  /** With status 200, why the rest is only the last known. With any other, why the call failed. */
  error?: WireError;
  time?: number;
  /** The server takes over balances that the TV kept itself. */
  carryOver?: boolean;
}
