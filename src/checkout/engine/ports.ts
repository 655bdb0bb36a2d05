import type { CheckoutError } from '../../base/error.js';
import type { Zone } from '../../dpi/types.js';
import type { Ledger, LedgerChange, LedgerEntry, PaymentReport, Scope } from '../ledger/ledger.js';
import type { ProductListing } from '../ledger/products.js';
import type { Statement } from '../ledger/statement.js';
import type { Product } from '../ledger/types.js';

export interface Viewer {
  /** Absent while nobody is signed in. */
  customerId?: string;
  country: string;
  zone: Zone;
}

export interface Customer extends Viewer {
  customerId: string;
}

export interface LedgerStore {
  read(scope: Scope): Promise<Ledger>;
  /**
   * Runs `change` on the latest ledger with all other writers shut out, and resolves to the new ledger
   * only once the change would survive a power cut. If `change` throws, nothing is written.
   * `requestId` names the one earlier spend that `change` looks for, so that a store need load no other.
   */
  update(scope: Scope, change: (ledger: Ledger) => LedgerChange, requestId?: string): Promise<Ledger>;
  /** On a TV: the plans in the ledgers of this app's other customers. */
  plansOfOthers?(scope: Scope): Promise<LedgerEntry[]>;
}

/** A clock that the viewer can set, so that DPI's time wins over it. */
export interface TvClock {
  /** Takes the real time from a reply. If the reply had none, it takes an estimate where there is one. */
  correct(time: number | undefined, estimate?: number): void;
  /** Whether the latest reply had the real time. */
  isChecked(): boolean;
}

export interface SyncRequest {
  /** Invoices that have used up their tries at apply, and wait for the viewer or the network. */
  resting: string[];
  /** No viewer is there, so a pass is left as it is: applying one starts its time. */
  background?: boolean;
  /** The country that was read before records named their own. */
  knownCountry?: string;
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
  /** The server's time, which the viewer cannot set. */
  time?: number;
}

/** Where the rules run: the engine on the TV, or the same engine behind the seller's server. */
export interface Backend {
  catalog(viewer: Viewer, onPage?: (products: Product[]) => void): Promise<ProductListing>;
  /** A product from an earlier launch, as today's settings have it. */
  withCurrentSettings(product: Product): Product;
  /** What is known without the network. */
  lastKnown(customer: Customer): Promise<Statement | undefined>;
  sync(customer: Customer, request: SyncRequest): Promise<SyncReport>;
  /** The plans that this TV has seen under other customers, as last known. */
  plansOfOthers(customer: Customer): Promise<LedgerEntry[]>;
  /** An order's price is the backend's latest, which may not be the one in the catalog that the TV holds. */
  setsPrices?: boolean;
  /**
   * Records an order before anyone pays. The statement holds it, with the price to charge. `replaces` has the
   * invoices of the plans that the viewer was told would be cancelled.
   */
  placeOrder(customer: Customer, orderId: string, product: Product, replaces?: string[]): Promise<Statement>;
  reportPayment(customer: Customer, orderId: string, report: PaymentReport): Promise<Statement>;
  spend(customer: Customer, balance: string, amount: number, requestId: string): Promise<Statement>;
  cancelSubscription(customer: Customer, invoiceId: string): Promise<Statement>;
}
