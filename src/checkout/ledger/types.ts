import type { BillingCycle, ProductType, SubscriptionState } from '../../dpi/types.js';

/** One text for everyone, or one for each language, such as `{ en: 'Film', de: 'Spielfilm' }`. */
export type LocalizedText = string | Record<string, string>;

/** How the screens show a product. It changes nothing that is charged or granted. */
export interface ProductPresentation {
  /** Shown in place of DPI's title. */
  title?: LocalizedText;
  description?: LocalizedText;
  /** The screens do not offer it. Its owners keep what it gives. */
  hidden?: boolean;
  /** Where the ready-made store takes an owner: a page inside the app, or an https address. */
  open?: string;
  /** The words on the button that leads there. */
  openLabel?: LocalizedText;
}

/** What the seller says of a product. Prices and types come from DPI. */
export interface ProductSettings extends ProductPresentation {
  /** The balance that a purchase adds to. A consumable's default is its `ItemID`. */
  balance?: string;
  /** How much a purchase adds; 1 unless set. */
  amount?: number;
  /** The entitlement that it unlocks, or several. The default, for all but consumables, is its `ItemID`. */
  entitlement?: string | string[];
  /** A path inside the app, or a URL. Samsung's sheet shows it only if it is a JPEG or PNG on the web. */
  image?: string;
}

export interface Credit {
  balance: string;
  amount: number;
}

export interface Grant {
  /** The entitlement that it unlocks, or the first of a bundle's. */
  entitlement?: string;
  /** All that a bundle unlocks. `entitlementNames` reads either field. */
  entitlements?: string[];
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
  /** The seller's settings for showing it, where there are any. */
  presentation?: ProductPresentation;
}

/** Where a purchase was made, and so where it is managed. A gift comes from the seller's support desk. */
export type PurchaseSource = 'samsung-checkout' | 'galaxy-store' | 'gift';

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

/** A plan that gives access now, or that may be charged again. Times are milliseconds since 1970. */
export interface Subscription extends SubscriptionState {
  invoiceId: string;
  /** What `cancelSubscription` takes. */
  productId: string;
  title: string;
  source: PurchaseSource;
  entitlements: string[];
  /** The end of the paid time. It is in the past while a renewal is late. */
  endsAt?: number;
  givesAccess: boolean;
  /** Another charge may come. One from Samsung Checkout can then be cancelled on the TV. */
  mayCharge: boolean;
}

export interface OfferedProduct extends Product {
  /** The viewer has what it gives, so it is not for sale. Never true of a consumable. */
  owned: boolean;
  /** A payment or a renewal for it is on its way, so it is not for sale. */
  pending: boolean;
  /** Why it is owned. It may come from another product with the same entitlement. */
  access?: Entitlement;
  /** It has a free trial, and this viewer has not had the product before. */
  trialEligible: boolean;
  /**
   * The plan, this one or another, that keeps it off sale. It is on sale again once that plan is cancelled and
   * its paid time is over.
   */
  blockedBy?: Subscription;
  /** Set on a product to keep: the plans for the same entitlement, which buying it does not stop. */
  plansStillCharging?: Subscription[];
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
