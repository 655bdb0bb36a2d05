import type { CheckoutError } from '../dpi/error.js';
import type { BillingCycle, ProductType, SubscriptionState } from '../dpi/types.js';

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

export interface CheckoutState {
  /**
   * `ready`: the products and the viewer's purchases are known, if only from an earlier launch.
   * `signed-out`: the products are known, and nobody is signed in.
   * `error`: one of the two is unknown and could not be fetched; `error` says why.
   * Products can arrive while it is still `loading`, and can be there in `error`.
   */
  status: 'loading' | 'ready' | 'signed-out' | 'error';
  products: OfferedProduct[];
  /** By name. Where several purchases give one name, the one that lasts longest. */
  entitlements: Record<string, Entitlement>;
  /** Every purchase that gives access now, so that each subscription can be shown and cancelled. */
  activePurchases: Entitlement[];
  /** By name, with 0 for each that a product on sale adds to. Negative after a refund of what was spent. */
  balances: Record<string, number>;
  /** Newest first. */
  history: HistoryItem[];
  signedIn: boolean;
  /** The TV's service country. */
  country?: string;
  /** Whether the TV has a network. */
  online: boolean;
  /** What is shown is the last known state, not yet confirmed or not confirmable now. */
  stale: boolean;
  syncing: boolean;
  /** `sheet` while Samsung's payment sheet is open; `confirming` from then until `buy` resolves. */
  payment?: { productId: string; stage: 'preparing' | 'sheet' | 'confirming' };
  /** Balances are kept on this TV alone, so an uninstall loses them. */
  balancesOnDevice: boolean;
  /** Why the latest sync failed. */
  error?: CheckoutError;
  /** What the latest sync worked around: an unreadable row, a refused invoice, a damaged store. */
  problems: CheckoutError[];
}

export interface PurchaseResult {
  /** `pending`: paid, or possibly paid. It is delivered without a further call; do not ask for payment again. */
  status: 'delivered' | 'pending' | 'cancelled' | 'failed';
  productId: string;
  invoiceId?: string;
  /** Why it failed, or why it is pending where that is known. */
  error?: CheckoutError;
}

export interface Checkout {
  getState(): CheckoutState;
  /** Calls the listener now and after every change. Returns the way to stop. */
  subscribe(listener: (state: CheckoutState) => void): () => void;
  /**
   * Fetches products and purchases, and delivers what is paid for. It also runs at start, on resume and on
   * reconnect. It never rejects: a failure is the `error` of the state that it resolves to.
   */
  sync(): Promise<CheckoutState>;
  /** Opens Samsung's payment sheet and delivers the purchase. It never rejects. */
  buy(productId: string): Promise<PurchaseResult>;
  /** Gives up on a payment sheet that has not called back. A payment made on it is still delivered. */
  stopWaitingForPayment(): void;
  /** Whether the viewer has an entitlement; `undefined` while that is not yet known. */
  has(entitlement: string): boolean | undefined;
  /** Takes from a balance, once per `requestId`, and resolves to what is left. */
  spend(balance: string, amount: number, requestId: string): Promise<number>;
  /** Stops a subscription from renewing. Access runs to the end of the paid time. */
  cancelSubscription(productId: string): Promise<void>;
  /** Opens sign-in, and syncs when it closes. */
  signIn(): Promise<CheckoutState>;
  /** The time that access is judged by. It does not follow a clock that is turned back. */
  now(): number;
  /** Stops timers and listeners. */
  dispose(): void;
}
