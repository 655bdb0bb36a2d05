import type { BillingCycle, ProductType, SubscriptionStatus, Zone } from '../dpi/types.js';
import type { MockTizen, MockWebapis } from './tv/webapis.js';

export interface SandboxProduct {
  id: string;
  title: string;
  type: ProductType;
  /** US dollars, as a decimal string. Other countries get a plausible local price. */
  price: string;
  /** Exact local prices, by country code. */
  prices?: Record<string, string>;
  description?: string;
  /** Required of a limited-period product. */
  periodMinutes?: number;
  /** Required of a subscription. */
  cycle?: BillingCycle;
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
  customerId: string;
  itemId: string;
  title: string;
  type: ProductType;
  price: string;
  currency: string;
  orderedAt: number;
  orderId?: string;
  refunded: boolean;
  applied: boolean;
  appliedAt?: number;
  periodMinutes?: number;
  subscription?: SandboxSubscription;
}

/** `lose-result` charges the viewer and then reports a failure. */
export type PaymentOutcome = 'pay' | 'cancel' | 'fail' | 'lose-result';

/** 0 is the operating zone; 1 and 2 are the staging zone. */
export type ServerType = 0 | 1 | 2;

export interface SandboxStatus {
  account: string | null;
  country: string;
  serverType: ServerType;
  online: boolean;
  /** How far `advanceClock` has moved the clock, in milliseconds. */
  clockOffset: number;
  nextPayment: PaymentOutcome | null;
}

export interface LogEntry {
  at: number;
  kind: 'dpi' | 'webapis' | 'control';
  /** A DPI path, a webapis method or a control, such as `invoice/apply`, `buyItem` or `refund`. */
  name: string;
  ok: boolean;
  summary: string;
  request?: unknown;
  response?: unknown;
}

/** What the payment sheet asks the viewer to agree to. */
export interface Order {
  product: SandboxProduct;
  customerId: string;
  zone: Zone;
  price: string;
  currency: string;
  trialDays: number;
  orderId?: string;
}

/** The screens that the TV itself would show. */
export interface Screens {
  payment(order: Order): Promise<PaymentOutcome>;
  /** Resolves to the account chosen, or to null. */
  signIn(): Promise<string | null>;
  closed(): void;
}

export interface SandboxOptions {
  appId?: string | number;
  securityKey?: string;
  /** The staging zone's key; `securityKey` unless set. */
  securityKeyDev?: string;
  catalog?: readonly SandboxProduct[];
  /** Where state is kept between runs, such as `localStorage`. */
  storage?: { getItem(key: string): string | null; setItem(key: string, value: string): void };
  /** The real time, which `advanceClock` adds to. */
  now?: () => number;
  /** Without screens, every payment is paid and every sign-in succeeds. */
  screens?: Screens;
}

export interface Controls {
  setAccount(uid: string | null): void;
  setCountry(country: string): void;
  setServerType(serverType: ServerType): void;
  advanceClock(ms: number): void;
  setOnline(online: boolean): void;
  setCatalog(catalog: readonly SandboxProduct[]): void;
  /** Charges with no sheet, as another TV would, and returns the invoice ID. */
  pay(itemId: string, customerId?: string): string;
  /** A refunded subscription ends at once. */
  refund(invoiceId: string): void;
  unapply(invoiceId: string): void;
  /** Charges one more cycle now, and makes the subscription active. */
  renew(invoiceId: string): void;
  /** Cancels for payment failure. The time already paid for still runs. */
  failRenewal(invoiceId: string): void;
  setSubscriptionStatus(invoiceId: string, status: KnownStatus): void;
  /** Settles the next valid `buyItem` with no sheet; null takes that back. */
  nextPayment(outcome: PaymentOutcome | null): void;
  reset(): void;
}

export interface Sandbox extends Controls {
  readonly appId: string;
  readonly securityKey: string;
  readonly securityKeyDev: string;
  /** Answers the five DPI paths on any host, and never uses the network. */
  readonly fetch: typeof fetch;
  readonly webapis: MockWebapis;
  readonly tizen: MockTizen;
  /** Sets `webapis` and `tizen` on a global object. */
  install(target: object): void;
  now(): number;
  status(): SandboxStatus;
  catalog(): SandboxProduct[];
  /** Copies, oldest first, of one customer's invoices or of everyone's, in both zones and of any age. */
  invoices(customerId?: string): SandboxInvoice[];
  /** The latest 1,000 calls and controls, oldest first. */
  readonly log: readonly LogEntry[];
  /** Calls the listener with each new log entry. Returns the way to stop. */
  subscribe(listener: (entry: LogEntry) => void): () => void;
}
