import type { BillingCycle, ProductType, SubscriptionState } from '../../dpi/types.js';

/** What the seller says of a product. Titles, prices and types come from DPI. */
export interface ProductSettings {
  /** The balance that a purchase adds to. A consumable's default is its `ItemID`. */
  balance?: string;
  /** How much a purchase adds; 1 unless set. */
  amount?: number;
  /** The entitlement that it unlocks. The default, for all but consumables, is its `ItemID`. */
  entitlement?: string;
  description?: string;
  /** A path inside the app, or a URL. Samsung's sheet shows it only if it is a JPEG or PNG on the web. */
  image?: string;
}

export interface Credit {
  balance: string;
  amount: number;
}

export interface Grant {
  entitlement?: string;
  credit?: Credit;
}

/** What `buyItem` needs to charge for one of the seller's own titles. */
export interface DynamicOffer {
  /** The DPI product that it is sold under. */
  itemId: string;
  /** `DynmcProductInfo`. */
  info: 'rental' | 'purchase';
  shareCategory?: string;
  taxCategory?: string;
}

export interface Product {
  /** What `buy` takes: DPI's `ItemID`, or the ID of one of the seller's own titles. */
  id: string;
  title: string;
  type: ProductType;
  /** An exact decimal with a full stop and no grouping, such as `1234.5`. */
  price: string;
  currency: string;
  description?: string;
  image?: string;
  /** How long a limited-period product runs. */
  periodMinutes?: number;
  /** How a subscription is charged. */
  cycle?: BillingCycle;
  /** Set on the seller's own titles. A rental is `limited-period`, and one to keep is `non-consumable`. */
  dynamic?: DynamicOffer;
  grant: Grant;
}

/** Where a purchase was made, and so where it is managed. */
export type PurchaseSource = 'samsung-checkout' | 'galaxy-store';

/** Access that is running now. Times are milliseconds since 1970. */
export interface Entitlement {
  name: string;
  /** The purchase that gives it. */
  invoiceId: string;
  productId: string;
  title: string;
  type: ProductType;
  source: PurchaseSource;
  /** Absent when it is owned for good. */
  endsAt?: number;
  subscription?: SubscriptionState;
  /** The paid time is over, and its renewal could not be checked yet. */
  inGrace: boolean;
}

export interface OfferedProduct extends Product {
  /** The viewer has what it gives, so it is not for sale. Never true of a consumable. */
  owned: boolean;
  /** A payment or a renewal for it is on its way, so it is not for sale. */
  pending: boolean;
  /** Why it is owned. It may come from another product with the same entitlement. */
  access?: Entitlement;
}

export interface HistoryItem {
  /** The `InvoiceID`, or our `OrderID` for a payment that DPI does not list yet. */
  id: string;
  productId: string;
  title: string;
  /** Empty, as is `currency`, where Samsung gave none that can be read. */
  price: string;
  currency: string;
  orderedAt: number;
  status: 'delivered' | 'pending' | 'refunded';
  source: PurchaseSource;
}
