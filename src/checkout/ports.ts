import type { CheckoutError } from '../dpi/error.js';
import type { Zone } from '../dpi/types.js';
import type { Ledger, LedgerChange, Order, PaymentReport } from './ledger.js';
import type { Statement } from './statement.js';
import type { Product } from './types.js';

export interface Viewer {
  /** Absent while nobody is signed in. */
  customerId?: string;
  country: string;
  zone: Zone;
}

export interface Customer extends Viewer {
  customerId: string;
}

/** Whose ledger it is. No two scopes share anything. */
export interface Scope {
  appId: string;
  zone: Zone;
  customerId: string;
}

export interface LedgerStore {
  read(scope: Scope): Promise<Ledger>;
  /**
   * Runs `change` on the latest ledger with all other writers shut out, and resolves to the new ledger
   * only once the change would survive a power cut. If `change` throws, nothing is written.
   */
  update(scope: Scope, change: (ledger: Ledger) => LedgerChange): Promise<Ledger>;
}

/** Keeps JSON that can be fetched again. It may lose anything, and never throws. */
export interface Cache {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
}

export type DeviceEvent = 'hide' | 'resume' | 'offline' | 'online';

/** What the payment sheet said. It is a hint: only DPI's list shows what was paid. */
export interface PaymentOutcome extends PaymentReport {
  error?: CheckoutError;
}

export interface Device {
  /** Throws a CheckoutError on a TV that cannot sell. */
  viewer(): Viewer;
  isOnline(): boolean;
  /** Opens the payment sheet. It never rejects, and may never resolve. */
  pay(customer: Customer, order: Order, image?: string): Promise<PaymentOutcome>;
  signIn(): Promise<void>;
  /** Returns the way to stop watching. */
  watch(listener: (event: DeviceEvent) => void): () => void;
}

export interface Catalog {
  products: Product[];
  problems: CheckoutError[];
  /** Why the products are only the last known ones. */
  error?: CheckoutError;
}

export interface SyncRequest {
  /** Invoices that have used up their tries at apply, and wait for the viewer or the network. */
  resting: string[];
  /** Hears of each commit, so that a delivery shows before the sync is over. */
  onChange?(statement: Statement): void;
}

export interface SyncReport {
  statement: Statement;
  /** Invoices that this sync tried to apply and could not. */
  resting: string[];
  problems: CheckoutError[];
  /** Why the statement is only the last known one. */
  error?: CheckoutError;
  /** The real time, from a clock that the viewer cannot set. */
  time?: number;
}

/** Where the rules run: the engine on the TV, or the same engine behind the seller's server. */
export interface Backend {
  catalog(viewer: Viewer, onPage?: (products: Product[]) => void): Promise<Catalog>;
  /** What is known without the network. */
  lastKnown(customer: Customer): Promise<Statement | undefined>;
  sync(customer: Customer, request: SyncRequest): Promise<SyncReport>;
  /** Records an order before anyone pays. The statement holds it, with the price to charge. */
  placeOrder(customer: Customer, orderId: string, product: Product): Promise<Statement>;
  reportPayment(customer: Customer, orderId: string, report: PaymentReport): Promise<Statement>;
  spend(customer: Customer, balance: string, amount: number, requestId: string): Promise<Statement>;
  cancelSubscription(customer: Customer, invoiceId: string): Promise<Statement>;
}
