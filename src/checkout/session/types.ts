import type { Account } from '../../account/types.js';
import type { CheckoutError } from '../../base/error.js';
import type { Entitlement, HistoryItem, OfferedProduct, Subscription } from '../ledger/types.js';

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
  /** Every purchase that gives access now. A bundle is here once for each of its entitlements. */
  activePurchases: Entitlement[];
  /** Every plan that gives access or may be charged again. It does not depend on the catalog. */
  subscriptions: Subscription[];
  /** By name, with 0 for each that a product on sale adds to. Negative after a refund of what was spent. */
  balances: Record<string, number>;
  /** Newest first. */
  history: HistoryItem[];
  signedIn: boolean;
  /** A short code by which support finds the viewer, such as `7K4M-92QX`. It is never a credential. */
  customerCode?: string;
  /**
   * What signs a viewer in. `samsung` and `own` are opened by `signIn`, and `code` by the screens' `presentSignIn`.
   * `none`: the app gave a `customerId` and no `signIn`, so there is nothing for a button to open.
   */
  signInMethod?: 'samsung' | 'own' | 'code' | 'none';
  /** The viewer's login has expired or was refused, so they must sign in again. What they had still counts. */
  needsSignIn?: boolean;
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
  /** Why sign-in did not open, or failed. The next `signIn`, or a change of viewer, clears it. */
  signInError?: CheckoutError;
  /**
   * What the latest sync worked around: an unreadable row, a refused invoice, a damaged store, a failure of
   * `outsidePlans`. `overlapping-plans` is here for as long as the viewer is billed twice.
   */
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
  /** The `account` option. */
  readonly account?: Account;
  getState(): CheckoutState;
  /** Calls the listener now and after every change. Returns the way to stop. */
  subscribe(listener: (state: CheckoutState) => void): () => void;
  /**
   * Fetches products and purchases, and delivers what is paid for. It also runs at start, on resume and on
   * reconnect. It never rejects: a failure is the `error` of the state that it resolves to.
   */
  sync(): Promise<CheckoutState>;
  /**
   * Opens Samsung's payment sheet and delivers the purchase. It never rejects. It syncs first, and then asks
   * `confirm` about the product as it now stands: `false` ends it as `cancelled`, with no sheet.
   */
  buy(productId: string, options?: { confirm?(product: OfferedProduct): boolean }): Promise<PurchaseResult>;
  /** Gives up on a payment sheet that has not called back. A payment made on it is still delivered. */
  stopWaitingForPayment(): void;
  /** Whether the viewer has an entitlement; `undefined` while that is not yet known, or a renewal is being checked. */
  has(entitlement: string): boolean | undefined;
  /** Takes from a balance, once per `requestId`, and resolves to what is left. */
  spend(balance: string, amount: number, requestId: string): Promise<number>;
  /**
   * Stops a Samsung Checkout subscription from renewing. Access runs to the end of the paid time. Where the
   * viewer has the product twice, `invoiceId` picks one.
   */
  cancelSubscription(productId: string, options?: { invoiceId?: string }): Promise<void>;
  /**
   * Opens sign-in. Samsung does not say when its page closes, so the state may change after this resolves.
   * `onOwnSignIn` hears when the seller's own `signIn` opens and closes.
   */
  signIn(options?: { onOwnSignIn?(open: boolean): void }): Promise<CheckoutState>;
  /** The time that access is judged by. It does not follow a clock that is turned back. */
  now(): number;
  /** Stops timers and listeners. */
  dispose(): void;
}
