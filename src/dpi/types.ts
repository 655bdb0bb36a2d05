import type { CheckoutError } from '../base/error.js';

/** Samsung's staging and operating zones. They share no data. */
export type Zone = 'DEV' | 'PRD';

export type ProductType = 'consumable' | 'non-consumable' | 'limited-period' | 'subscription';

export type SubscriptionStatus =
  | 'active'
  | 'expired'
  | 'cancelled-by-buyer'
  | 'payment-failed'
  | 'cancelled-by-seller'
  | 'cancelled-by-admin'
  | 'unknown';

export interface BillingCycle {
  unit: 'day' | 'week' | 'month';
  /** Units between payments: 3 with `month` is quarterly, and 12 is yearly. */
  every: number;
  /** How many payments there are, where DPI sets a number. */
  payments?: number;
  trialDays?: number;
}

/** A row of `cont/list`. */
export interface Item {
  id: string;
  title: string;
  type: ProductType | 'unknown';
  /** An exact decimal with a full stop and no grouping, such as `1234.5`. */
  price: string;
  currency: string;
  description?: string;
  periodMinutes?: number;
  cycle?: BillingCycle;
}

export interface SubscriptionState {
  status: SubscriptionStatus;
  /** Whether another payment is due at the end of the paid time. */
  renews: boolean;
  nextPaymentAt?: number;
}

/** A row of `invoice/list`. Times are milliseconds since 1970. */
export interface Invoice {
  invoiceId: string;
  itemId: string;
  title: string;
  type: ProductType | 'unknown';
  orderedAt: number;
  price: string;
  currency: string;
  refunded: boolean;
  applied: boolean;
  appliedAt?: number;
  periodMinutes?: number;
  /** `LimitEndTime` or `SubsEndTime`. */
  endsAt?: number;
  /** DPI says that no time remains, whatever the TV's clock says. */
  ended?: boolean;
  subscription?: SubscriptionState;
  /** `DynmcProductID`, where DPI echoes it. */
  dynamicId?: string;
}

export interface Listing<Row> {
  rows: Row[];
  /** One error for each row that could not be read. */
  problems: CheckoutError[];
  /** DPI's own clock, where the reply gives it away. */
  time?: number;
}

export type DpiPath =
  'cont/list' | 'invoice/list' | 'invoice/verify' | 'invoice/apply' | 'subscription/cancel';

export type DpiRequest = Record<string, string | number>;

export interface DpiReply {
  body: string;
  /** The reply's `Date` header, where the transport can read one. */
  sentAt?: number;
}

/** Carries one call to DPI. It rejects with a CheckoutError, and never hangs. */
export type Transport = (path: DpiPath, request: DpiRequest) => Promise<DpiReply>;
