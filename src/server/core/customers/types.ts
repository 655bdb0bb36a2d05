import type { LedgerEntry, Order, Spend } from '../../../checkout/ledger/ledger.js';
import type { CheckoutEventType, StoredEvent } from '../events/types.js';
import type { CustomerHoldings } from '../ledger/read.js';

export interface TimelineItem {
  at: number;
  type: CheckoutEventType | 'purchase.paid' | 'order.no_invoice' | 'spend' | 'grant' | 'revoke';
  invoiceId?: string;
  /** One line, for a person to read. */
  text: string;
}

export type PurchaseRecord = LedgerEntry & { status: 'delivered' | 'pending' | 'refunded' | 'held' };

/** What the server holds of one customer, beside what its features add. */
export interface LedgerRecord extends CustomerHoldings {
  customerId: string;
  /** Without it, they are not refreshed in the background. */
  country?: string;
  nextRefreshAt?: number;
  purchases: PurchaseRecord[];
  orders: Order[];
  spends: Spend[];
  events: StoredEvent[];
  /** All of the above, the oldest first. */
  timeline: TimelineItem[];
}
