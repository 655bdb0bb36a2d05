import type { BillingCycle, ProductType, SubscriptionStatus, Zone } from '../dpi/types.js';
import type { Assumptions } from './assumptions.js';
import type { Fault, WaitingFault } from './faults.js';
import type { SandboxLogin, SandboxLoginOptions } from './login/types.js';
import type { PaymentOutcome } from './outcomes.js';
import type { MockTizen, MockWebapis } from './tv/mock-types.js';

export interface SandboxProduct {
  id: string;
  title: string;
  /** A dynamic product takes its title and price from each order, can be bought again, and never leaves the list. */
  type: ProductType | 'dynamic';
  /** US dollars, as a decimal string. Other countries get a plausible local price. */
  price: string;
  /** Exact local prices, by country code. */
  prices?: Record<string, string>;
  description?: string;
  /** Required of a limited-period product. */
  periodMinutes?: number;
  /** Required of a subscription. */
  cycle?: BillingCycle;
  /** A subscription's group in the DPI portal. Those with none share one. */
  group?: string;
}

export type KnownStatus = Exclude<SubscriptionStatus, 'unknown'>;

export interface SandboxSubscription {
  status: KnownStatus;
  cycle: BillingCycle;
  /** Paid time is counted in whole cycles from here, so a start on the 31st does not drift. */
  anchor: number;
  cyclesSinceAnchor: number;
  payments: number;
  lastPaidAt: number;
  endsAt: number;
  cancelledAt?: number;
}

/** Times are milliseconds since 1970, on the sandbox's clock. */
export interface SandboxInvoice {
  invoiceId: string;
  zone: Zone;
  /** Where it was bought. */
  country?: string;
  customerId: string;
  itemId: string;
  title: string;
  type: SandboxProduct['type'];
  price: string;
  currency: string;
  orderedAt: number;
  /** Set where DPI lists the invoice late. */
  listedAt?: number;
  orderId?: string;
  dynamicProductId?: string;
  refunded: boolean;
  applied: boolean;
  appliedAt?: number;
  periodMinutes?: number;
  subscription?: SandboxSubscription;
}

/** A plan that the seller's website bills. Without `customerId`, it is what `outsidePlans` gives. */
export interface SandboxWebPlan {
  id: string;
  customerId: string;
  title: string;
  entitlements: string[];
  billedBy: string;
  manageUrl: string;
  renews: boolean;
  endsAt: number;
}

export interface SavedWebPlan extends Pick<SandboxWebPlan, 'id' | 'customerId' | 'title' | 'entitlements'> {
  subscription: SandboxSubscription;
}

/** How `outsidePlans` fails until the fault is cleared: it rejects, or never answers. */
export type WebFault = 'down' | 'hang';

/**
 * The seller's website, which sells plans of its own. They renew as the sandbox's clock moves.
 *
 * @example
 * const checkout = createCheckout({ ...options, outsidePlans: () => sandbox.web.outsidePlans() });
 * sandbox.web.subscribe({ entitlements: ['premium'] });
 */
export interface SandboxWeb {
  /** Starts a plan, monthly and for the TV's account unless set, and returns its ID. */
  subscribe(order: {
    entitlements: string[];
    customerId?: string;
    title?: string;
    cycle?: BillingCycle;
  }): string;
  /** Charges one more cycle now, and makes the plan renew again. */
  renew(id: string): void;
  /** Stops the renewals. The time already paid for still runs. */
  cancel(id: string): void;
  /** Ends the plan now, as a website does when it gives up on a payment. */
  lapse(id: string): void;
  /** One customer's plans or everyone's, oldest first, ended ones too. */
  plans(customerId?: string): SandboxWebPlan[];
  /** The website's API. It answers for the TV's account unless a customer is named, and rejects while offline. */
  outsidePlans(customerId?: string): Promise<Omit<SandboxWebPlan, 'customerId'>[]>;
  setFault(fault: WebFault | null): void;
  fault(): WebFault | null;
}

export type StorageState = 'working' | 'full' | 'unavailable';

/** 0 is the operating zone; 1 and 2 are the staging zone. */
export type ServerType = 0 | 1 | 2;

export interface SandboxStatus {
  account: string | null;
  country: string;
  serverType: ServerType;
  online: boolean;
  /** How far `advanceClock` has moved the clock, in milliseconds. */
  clockOffset: number;
  /** How far the TV's clock is ahead of DPI's, in milliseconds. */
  tvClockError: number;
  storage: StorageState;
  /** How long after the end of its paid time a subscription is charged, in milliseconds. */
  renewalDelay: number;
  /** Whether `NextPaymentTime` shows that delay. */
  renewalDelayAnnounced: boolean;
  nextPayment: PaymentOutcome | null;
  /** How late a `listed-late` invoice is, in milliseconds. */
  listingDelay: number;
}

export interface LogEntry {
  at: number;
  kind: 'dpi' | 'webapis' | 'login' | 'control';
  /** A DPI path, a webapis method or a control, such as `invoice/apply`, `buyItem` or `refund`. */
  name: string;
  ok: boolean;
  summary: string;
  request?: unknown;
  response?: unknown;
}

interface DynamicFields {
  dynmcProductID: string;
  dynmcProductInfo?: string;
  dynmcShareCategory?: string;
  dynmcTaxCategory?: string;
}

/** The body of Verify Product, spelt as in Samsung's guide. */
export interface VerifyProductRequest {
  countryCode: string;
  orderTime: string;
  checkValue: string;
  productDetail: DynamicFields & {
    appId: string;
    productId: string;
    ProductTitle: string;
    productPrice: string;
    productCurrencyCode: string;
    orderCustomId: string;
  };
}

/** What the payment sheet asks the viewer to agree to. */
export interface Order {
  product: SandboxProduct;
  title: string;
  customerId: string;
  zone: Zone;
  price: string;
  currency: string;
  trialDays: number;
  orderId?: string;
  dynamic?: DynamicFields;
}

/** The screens that the TV itself would show. */
export interface Screens {
  payment(order: Order): Promise<PaymentOutcome>;
  /** Resolves to the account chosen, or to null. */
  signIn(): Promise<string | null>;
  closed(): void;
}

export interface SandboxOptions {
  /** The only app that DPI knows; `3201901000000` unless set. */
  appId?: string | number;
  /** `sandbox-security-key` unless set. */
  securityKey?: string;
  /** The staging zone's key; `securityKey` unless set. */
  securityKeyDev?: string;
  /** `DEMO_CATALOG` unless set. */
  catalog?: readonly SandboxProduct[];
  /** Where state is kept between runs, such as `localStorage`. */
  storage?: { getItem(key: string): string | null; setItem(key: string, value: string): void };
  /** The real time, which `advanceClock` adds to. */
  now?: () => number;
  /** Without screens, every payment is paid and every sign-in succeeds. */
  screens?: Screens;
  /**
   * The seller's Verify URI, or a function that answers in its place. It is asked after the viewer agrees to a
   * dynamic order. Any status but 100000, or none in 10 seconds, ends that as `FAILED`. Without it, all go through.
   */
  verifyProduct?: string | ((request: VerifyProductRequest) => unknown);
  login?: SandboxLoginOptions;
}

export interface Controls {
  /** Signs the TV in to a Samsung account, or out with null. */
  setAccount(uid: string | null): void;
  setCountry(country: string): void;
  setServerType(serverType: ServerType): void;
  /** Subscriptions renew or lapse on the way. */
  advanceClock(ms: number): void;
  /** Puts `tvNow` this far ahead of DPI's clock, or behind it. */
  setTvClockError(ms: number): void;
  /** Acts on the IndexedDB of the global object that the sandbox is installed on. */
  setStorage(state: StorageState): void;
  /** While offline, `fetch` rejects and billing calls fail. Network listeners are told. */
  setOnline(online: boolean): void;
  /** With `remember: false`, the catalog does not outlast a reload. */
  setCatalog(catalog: readonly SandboxProduct[], options?: { remember?: boolean }): void;
  /** Charges renewals this late, with the status still active. `NextPaymentTime` says so unless `announced` is false. */
  setRenewalDelay(ms: number, options?: { announced?: boolean }): void;
  /** Charges with no sheet or check, even for something owned, and returns the invoice ID. */
  pay(itemId: string, customerId?: string, order?: { price?: string; dynamicProductId?: string }): string;
  /** A refunded subscription ends at once, unless the assumption `refundEndsPlan` is false. */
  refund(invoiceId: string): void;
  /** Lists a refunded purchase as paid again, which Samsung is assumed never to do. Not for subscriptions. */
  undoRefund(invoiceId: string): void;
  /** Marks it as not yet delivered, as the DPI portal can. */
  unapply(invoiceId: string): void;
  /** Charges one more cycle now, and makes the subscription active. */
  renew(invoiceId: string): void;
  /** Cancels for payment failure. The time already paid for still runs. */
  failRenewal(invoiceId: string): void;
  setSubscriptionStatus(invoiceId: string, status: KnownStatus): void;
  /** Settles the next valid `buyItem` with no sheet; null takes that back. `ms` is the delay of `listed-late`. */
  nextPayment(outcome: PaymentOutcome | null, options?: { ms?: number }): void;
  /** Acts alike on `fetch`, on `serveSandbox` and on the DPI calls of `webapis.billing`. */
  injectFault(fault: Fault): void;
  /** Clears those of DPI, the login and the website. */
  clearFaults(): void;
  /** Changes those named, and keeps the rest. */
  setAssumptions(changes: Partial<Assumptions>): void;
  /** Returns to the start. Invoice IDs are not used again. */
  reset(): void;
}

export interface Sandbox extends Controls {
  readonly appId: string;
  readonly securityKey: string;
  readonly securityKeyDev: string;
  /**
   * Answers the five DPI paths and the login's on any host, and never uses the network. A host that starts with
   * `sbox-`, or a path with `/dev/`, is the staging zone.
   */
  readonly fetch: typeof fetch;
  readonly webapis: MockWebapis;
  readonly tizen: MockTizen;
  readonly login: SandboxLogin;
  readonly web: SandboxWeb;
  /** Sets `webapis` and `tizen` on a global object. */
  install(target: object): void;
  /** DPI's clock. */
  now(): number;
  /** The TV's clock, for the app. */
  tvNow(): number;
  status(): SandboxStatus;
  /** The faults that wait, oldest first, each with the `times` that it has left. */
  faults(): WaitingFault[];
  assumptions(): Assumptions;
  catalog(): SandboxProduct[];
  /** Copies, oldest first, of one customer's invoices or of everyone's, in both zones and of any age. */
  invoices(customerId?: string): SandboxInvoice[];
  /** The latest 1,000 calls and controls, oldest first. */
  readonly log: readonly LogEntry[];
  /** Calls the listener with each new log entry. Returns the way to stop. */
  subscribe(listener: (entry: LogEntry) => void): () => void;
}
