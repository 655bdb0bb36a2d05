import type { Zone } from '../dpi/types.js';
import type { Assumptions } from './assumptions.js';
import { indexCatalog } from './catalog.js';
import { DEMO_CATALOG } from './demo-catalog.js';
import type { WaitingFault } from './faults.js';
import type { SavedLogin, SigningKey } from './login/types.js';
import { freshState, loadState, type SavedState, saveState } from './saved-state.js';
import { catchUp } from './subscriptions.js';
import type { LogEntry, SandboxInvoice, SandboxOptions, SandboxProduct, SandboxStatus } from './types.js';

const LOG_LIMIT = 1000;

/** The state that DPI, the mocked TV and the controls share, with its clock, log and storage. */
export class SandboxState {
  readonly appId: string;
  readonly keys: Record<Zone, string>;
  readonly log: LogEntry[] = [];
  readonly listeners = new Set<(entry: LogEntry) => void>();
  /** The faults that are part-way through the pages of a list. */
  readonly lastingFaults = new Set<string>();
  products = new Map<string, SandboxProduct>();
  private saved = freshState();
  private invoicesById = new Map<string, SandboxInvoice>();
  private saveQueued = false;

  constructor(readonly options: SandboxOptions) {
    const key = options.securityKey ?? 'sandbox-security-key';
    this.appId = String(options.appId ?? '3201901000000');
    this.keys = { PRD: key, DEV: options.securityKeyDev ?? key };
    this.adopt(loadState(options.storage));
  }

  get status(): SandboxStatus {
    return this.saved.status;
  }

  get faults(): WaitingFault[] {
    return this.saved.faults;
  }

  get assumptions(): Assumptions {
    return this.saved.assumptions;
  }

  get login(): SavedLogin {
    return this.saved.login;
  }

  get web(): SavedState['web'] {
    return this.saved.web;
  }

  get signingKey(): SigningKey | undefined {
    return this.saved.signingKey;
  }

  keepSigningKey(key: SigningKey): SigningKey {
    this.saved.signingKey = key;
    this.save();
    return key;
  }

  now(): number {
    return (this.options.now ?? Date.now)() + this.status.clockOffset;
  }

  /** The present in whole seconds, as DPI records it. */
  second(): number {
    return Math.floor(this.now() / 1000) * 1000;
  }

  setCatalog(catalog: readonly SandboxProduct[], remember: boolean): void {
    this.products = indexCatalog(catalog);
    if (remember) this.saved.catalog = Array.from(this.products.values());
    this.save();
  }

  addInvoice(fields: Omit<SandboxInvoice, 'invoiceId'>): SandboxInvoice {
    const invoice = { invoiceId: `SB${1_000_000_000 + ++this.saved.lastInvoiceNumber}`, ...fields };
    this.saved.invoices.push(invoice);
    this.invoicesById.set(invoice.invoiceId, invoice);
    this.save();
    return invoice;
  }

  invoice(invoiceId: string): SandboxInvoice | undefined {
    const invoice = this.invoicesById.get(invoiceId);
    if (invoice?.subscription) catchUp(invoice.subscription, this.now(), this.status.renewalDelay);
    return invoice;
  }

  invoices(wanted: (invoice: SandboxInvoice) => boolean): SandboxInvoice[] {
    const now = this.now();
    const invoices = this.saved.invoices.filter(wanted);
    for (const { subscription } of invoices)
      if (subscription) catchUp(subscription, now, this.status.renewalDelay);
    return invoices;
  }

  /** Renewals are otherwise made when an invoice is next read. */
  chargeDueRenewals(): void {
    this.invoices(() => true);
  }

  /** Invoice numbers go on, so that a ledger which outlives the reset never sees one twice. So does the key that a server has cached. */
  reset(): void {
    this.adopt({ ...freshState(this.saved.lastInvoiceNumber), signingKey: this.signingKey });
    this.lastingFaults.clear();
    this.log.length = 0;
  }

  record(event: Omit<LogEntry, 'at'>): void {
    const entry = { at: this.now(), ...event };
    if (this.log.push(entry) > LOG_LIMIT) this.log.shift();
    for (const listener of Array.from(this.listeners)) listener(entry);
  }

  /** Saves what a control has changed, and logs it. */
  recordControl(name: string, summary: unknown): void {
    this.save();
    this.record({ kind: 'control', name, ok: true, summary: String(summary) });
  }

  /** Writes once the running code is done, so that seeding thousands of invoices is one write. */
  save(): void {
    if (this.saveQueued) return;
    this.saveQueued = true;
    Promise.resolve().then(() => {
      this.saveQueued = false;
      try {
        saveState(this.options.storage, this.saved);
      } catch (error) {
        this.record({ kind: 'control', name: 'save', ok: false, summary: `Kept in memory only: ${error}` });
      }
    });
  }

  private adopt(state: SavedState): void {
    this.products = indexCatalog(state.catalog ?? this.options.catalog ?? DEMO_CATALOG);
    this.saved = state;
    this.invoicesById = new Map(state.invoices.map((invoice) => [invoice.invoiceId, invoice]));
  }
}
