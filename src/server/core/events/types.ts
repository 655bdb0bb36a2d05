import type { Credit, PurchaseSource } from '../../../checkout/ledger/types.js';
import type { ProductType, SubscriptionState, Zone } from '../../../dpi/types.js';

export const EVENT_TYPES = [
  'purchase.delivered',
  'purchase.refunded',
  'subscription.renewed',
  'subscription.cancelled',
  'subscription.payment_failed',
  'subscription.overlapping',
  'purchase.transferred',
  'entitlement.started',
  'entitlement.ended',
] as const;

export type CheckoutEventType = (typeof EVENT_TYPES)[number];

/** One whole purchase, and what its customer has, after the change. Times are milliseconds since 1970. */
export interface CheckoutEventData {
  appId: string;
  zone: Zone;
  customerId: string;
  /** Greater than that of this customer's earlier events. Events can arrive in any order. */
  sequence: number;

  invoiceId: string;
  productId: string;
  title: string;
  productType: ProductType | 'unknown';
  source: PurchaseSource;
  /** For a plan that somebody else bills: the `store` that told of it, so that you can tell your own echo. */
  store?: string;
  /** Empty, as is `currency`, for a gift and where Samsung gave none. */
  price: string;
  currency: string;
  orderedAt: number;
  refunded: boolean;
  /** The names that this purchase unlocks. */
  entitlements: string[];
  /** What this purchase added to a balance. */
  credit?: Credit;
  /** The end of the paid time. Absent when it is owned for good. */
  endsAt?: number;
  subscription?: SubscriptionState;

  /** On `subscription.renewed`: a plan that had stopped will renew again, and no time was paid for. */
  resumed?: true;
  /** On `purchase.delivered`: the customer had it before this server saw it. Send no receipt. */
  deliveredBefore?: true;
  /** On `purchase.delivered`: it was moved here from another customer. Send no receipt. */
  transferred?: true;
  /** On `subscription.overlapping`, the invoices of the other plans that charge for one of its entitlements. */
  overlaps?: string[];
  /** On `entitlement.started` and `entitlement.ended`, the name that the customer gained or lost. */
  entitlement?: string;
  /** Every entitlement that the customer has, from any purchase, with the end of its paid time. */
  access: Record<string, { endsAt?: number }>;
  balances: Record<string, number>;
}

export interface CheckoutEvent {
  /** The same each time that the event is sent. A webhook has it in the `webhook-id` header. */
  id: string;
  type: CheckoutEventType;
  /** When the server learned of the change, in ISO 8601. */
  timestamp: string;
  data: CheckoutEventData;
}

export type EventReceiver = 'webhook' | 'on-event';

/** An event that a receiver has not taken yet. */
export interface UnsentEvent {
  to: EventReceiver;
  /** `failed` after three days of tries. */
  status: 'pending' | 'failed';
  attempts: number;
  error?: string;
}

export interface StoredEvent extends CheckoutEvent {
  unsent: UnsentEvent[];
}
