import type { WireError } from '../../checkout/engine/wire.js';
import type { LedgerEntry, Order, Spend } from '../../checkout/ledger/ledger.js';
import type { Page } from '../database/page.js';
import type { CustomerHoldings } from '../entitlements/types.js';
import type { CheckoutEventType, StoredEvent } from '../events/types.js';
import type { GalaxyEventFilter, StoredGalaxyEvent } from '../galaxy-store/types.js';
import type { CardState } from '../wallet/types.js';

/** Give `balance` with `amount`, or `entitlement`. */
export interface GiftRequest {
  customerId: string;
  /** A repeat with the same ID does nothing more. */
  requestId: string;
  balance?: string;
  amount?: number;
  entitlement?: string;
  /** When the entitlement ends: milliseconds since 1970, or ISO 8601 with a time zone. */
  endsAt?: number | string;
  /** Why. The viewer never sees it. */
  note?: string;
  /** What the TV calls a gift; the name of the balance or entitlement unless set. */
  title?: string;
}

/** A `grant` or `revoke` that was carried out. */
export interface Adjustment extends Omit<GiftRequest, 'customerId' | 'endsAt'> {
  action: 'grant' | 'revoke';
  at: number;
  endsAt?: number;
}

export interface TimelineItem {
  at: number;
  type: CheckoutEventType | 'purchase.paid' | 'order.no_invoice' | 'spend' | 'grant' | 'revoke';
  invoiceId?: string;
  /** One line, for a person to read. */
  text: string;
}

export type PurchaseRecord = LedgerEntry & { status: 'delivered' | 'pending' | 'refunded' | 'held' };

/** Everything that the server holds of one customer. */
export interface CustomerRecord extends CustomerHoldings {
  customerId: string;
  /** Without it, they are not refreshed in the background. */
  country?: string;
  nextRefreshAt?: number;
  purchases: PurchaseRecord[];
  orders: Order[];
  spends: Spend[];
  adjustments: Adjustment[];
  events: StoredEvent[];
  galaxyEvents: StoredGalaxyEvent[];
  /** All of the above, the oldest first. */
  timeline: TimelineItem[];
}

export interface HeldInvoice {
  customerId: string;
  invoiceId: string;
  productId: string;
  price: string;
  currency: string;
  orderedAt: number;
  /** The titles that it may be for. */
  heldFor: string[];
}

/** The operator's API. Each is also `POST /v1/admin/NAME`, with `galaxyEvents` spelt `galaxy-events`, and so on. */
export interface Operations {
  /** Everything that is held of a customer, found by either ID. */
  customer(request: { customerId?: string; invoiceId?: string }): Promise<CustomerRecord>;
  entitlements(request: { customerId: string }): Promise<CustomerHoldings>;
  /** Reads DPI now. It starts no pass. `country` is needed once for a customer who has none. */
  refresh(request: {
    customerId: string;
    country?: string;
  }): Promise<CustomerHoldings & { problems: WireError[] }>;
  grant(request: GiftRequest): Promise<CustomerHoldings>;
  /** Takes from a balance, or ends the gifts of an entitlement, now or at `endsAt`. */
  revoke(request: GiftRequest): Promise<CustomerHoldings>;
  spend(request: {
    customerId: string;
    balance: string;
    amount: number;
    requestId: string;
  }): Promise<CustomerHoldings>;
  cancel(request: { customerId: string; invoiceId: string; country?: string }): Promise<CustomerHoldings>;
  /** `erased` is false if they had no ledger. It cancels no subscription. */
  erase(request: { customerId: string }): Promise<{ erased: boolean }>;
  /** The newest first. */
  events(
    request?: Page & { customerId?: string; status?: 'pending' | 'failed' },
  ): Promise<{ events: StoredEvent[] }>;
  /** Sends one event again, or every one that has failed. */
  resend(request: { eventId?: string; failed?: true }): Promise<{ resent: number }>;
  /** Paid invoices for dynamic titles that no one order accounts for. */
  held(request?: Page): Promise<{ invoices: HeldInvoice[] }>;
  /** Says which title a held invoice paid for. `force` allows one that costs more than was paid. */
  settle(request: {
    customerId: string;
    invoiceId: string;
    titleId: string;
    force?: boolean;
  }): Promise<CustomerHoldings>;
  galaxyEvents(request?: GalaxyEventFilter): Promise<{ events: StoredGalaxyEvent[] }>;
  galaxyAssign(request: { eventId: string; customerId: string }): Promise<CustomerHoldings>;
  /** One card's latest state, or with no IDs every card's. */
  walletCards(request?: Page & { cardId?: string; refId?: string }): Promise<{ cards: CardState[] }>;
}

export type RequestOf<Name extends keyof Operations> = NonNullable<Parameters<Operations[Name]>[0]>;
