import type { CheckoutError } from '../../base/error.js';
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
  /**
   * For a subscription: the `ItemID`s of the Samsung plans that it is sold beside. It is billed from the day of
   * purchase. Once it is delivered they are cancelled, with no refund of their paid time.
   */
  replaces?: string[];
  /** What this item is in the Galaxy Store, which does not say. Only the server reads it. */
  phone?: { type: 'consumable' | 'non-consumable' | 'limited-period'; periodMinutes?: number };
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
  /** The `replaces` setting. */
  replaces?: string[];
  /** The seller's settings for showing it, where there are any. */
  presentation?: ProductPresentation;
}

/**
 * Where a purchase was made, and so where it is managed. A gift comes from the seller's support desk, and
 * `outside` is an `OutsidePlan`. A newer server may name others.
 */
export type PurchaseSource = 'samsung-checkout' | 'galaxy-store' | 'gift' | 'outside' | 'stripe';

/** A plan that somebody else bills, such as your website or Apple. */
export interface OutsidePlan {
  /** The same through renewals. */
  id: string;
  entitlements: string[];
  /** Shown to the viewer, such as "flix.example" or "Apple". */
  billedBy: string;
  renews: boolean;
  /** The end of the paid time, in milliseconds since 1970. Absent when it is for good. */
  endsAt?: number;
  /** `billedBy` unless set. */
  title?: string;
  /** Where the viewer manages it. It is shown as text and as a QR code. */
  manageUrl?: string;
}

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
  /** Set on an outside plan. */
  billedBy?: string;
  manageUrl?: string;
  /** Set while its free trial runs. */
  trialEndsAt?: number;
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
  /** Another charge may come. */
  mayCharge: boolean;
  /** It may be charged again, and `cancelSubscription` can stop that. */
  cancellable?: boolean;
  /** Set on an outside plan. */
  billedBy?: string;
  manageUrl?: string;
  /** Set while its free trial runs. */
  trialEndsAt?: number;
  /** The `invoiceId`s of other renewing plans with one of its entitlements. The viewer is billed twice. */
  overlaps?: string[];
  /** A plan that `replaces` it was delivered. While `mayCharge` is true, its cancellation is being tried. */
  replaced?: boolean;
  /** Support moved it to another customer. It gives nothing here, and keeps only its own product off sale. */
  transferred?: boolean;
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
  /** The running plans that it is sold beside, by its `replaces`. Buying it cancels those that still renew. */
  plansReplaced?: Subscription[];
  /** A gift that already gives some of it. It is on sale all the same. */
  gift?: Entitlement;
  /** This TV knows of a renewing plan for it under another customer. It is on sale all the same. */
  planUnderOtherCustomer?: boolean;
  /** An outside plan may cover it, and `outsidePlans` could not say. `buy` asks again, and fails with this. */
  outsidePlansError?: CheckoutError;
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
  /** Set on an outside plan. Its `orderedAt` is when we first heard of it. */
  billedBy?: string;
  /** Set on a plan that has not gone past its free trial, so that `price` has not been charged. */
  trialEndsAt?: number;
}
