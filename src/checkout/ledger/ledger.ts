import type { CheckoutError } from '../../base/error.js';
import type { Invoice, Zone } from '../../dpi/types.js';
import type { Credit, DynamicOffer, Grant, PurchaseSource } from './types.js';

/** An invoice as the rules see it. For a dynamic product, the server has put the title in its item's place. */
export interface Sale extends Invoice {
  /** The title's entitlement, or a bundle's. */
  unlocks?: string | string[];
  /** Set while no one order accounts for it: the titles that it may be for. */
  heldFor?: string[];
  /** When DPI last called a plan active, by our clock. Set only where its dates would give no access. */
  activeAt?: number;
  /** The country whose list has it. DPI may list it in no other. */
  country?: string;
}

/** How a store treats its plans. The rules read these, and never ask which store it is. */
export interface SourceTerms {
  /** How long a renewing plan gives access after its paid time. */
  graceMs: number;
  /** The server has not read its store since the grace ran out, and keeps the plan until it has. */
  keptUntilRead?: boolean;
  /** A plan whose payment failed may be charged again. */
  retriesPayments: boolean;
  /** How long after its paid time a plan that may be charged keeps its entitlements off sale. */
  offSaleMs: number;
  /** The TV can cancel it. */
  cancellable: boolean;
  /** It gives what its entry says, from its own dates, whatever the settings and other passes are. */
  fixedGrant?: boolean;
  /** Who bills it, where that is not Samsung. */
  billedBy?: string;
  manageUrl?: string;
}

/** An invoice that we have seen. It stays for good, also once DPI stops listing it. */
export interface LedgerEntry extends Sale {
  seenAt: number;
  /** What it gave. Absent until then, and its credit never changes after. */
  grant?: Grant;
  /** Samsung Checkout unless set. */
  source?: PurchaseSource;
  /** Written on every plan but DPI's. Read them with `termsOf`. */
  terms?: SourceTerms;
  /** Set on a plan that somebody else bills: the store that told of it, and its ID there. */
  outside?: { store: string; id: string };
  /** How many of a plan's payments were given back. It may go on running. */
  refundedPayments?: number;
  /** The invoice of the plan that was bought in its place. It is cancelled at each sync until that succeeds. */
  replacedBy?: string;
  /** Set by a server from when DPI agrees to cancel a plan until its list shows that. */
  cancelledAt?: number;
  /** `out` in the ledger of the customer who paid, where it gives nothing. `in` in its new owner's. */
  transfer?: 'in' | 'out';
  /** Only in a statement: the parts of a bundle's pass that wait for another pass, and so end later. */
  laterEnds?: [entitlement: string, endsAt: number][];
}

export interface Spend extends Credit {
  requestId: string;
  spentAt: number;
}

export interface PaymentReport {
  /** `open` until the sheet answers, which it may never do. */
  outcome: 'open' | 'paid' | 'failed' | 'cancelled';
  reportedInvoiceId?: string;
}

/** One opening of the payment sheet. */
export interface Order extends PaymentReport {
  orderId: string;
  itemId: string;
  title: string;
  price: string;
  currency: string;
  placedAt: number;
  /** `placedAt` is the real time, so it can be compared with an invoice's. */
  clockChecked?: boolean;
  /** The invoice that came of it. */
  invoiceId?: string;
  /** Where it was placed, and so whose list its invoice will be in. */
  country?: string;
  /** The invoices of the plans to cancel once this one is delivered. Cleared when they are marked `replacedBy`. */
  replaces?: string[];
  /** The terms of a dynamic title, which DPI's invoice will not hold. */
  dynamic?: DynamicOffer & { unlocks?: string | string[]; periodMinutes?: number };
}

/** Whose ledger it is. No two scopes share anything. */
export interface Scope {
  appId: string;
  zone: Zone;
  customerId: string;
}

export interface Ledger {
  /** Counts the commits. */
  revision: number;
  /** When DPI's list was last read; 0 for never. */
  syncedAt: number;
  entries: ReadonlyMap<string, LedgerEntry>;
  /** A store may leave out all but the spend that an update asks for. */
  spends: ReadonlyMap<string, Spend>;
  /** The sum of all spends, by balance. */
  spent: ReadonlyMap<string, number>;
  orders: ReadonlyMap<string, Order>;
  /** Set by a store that had to put damaged records aside. */
  damage?: CheckoutError;
}

/** Records to add or replace. Nothing is ever deleted. */
export interface LedgerChange {
  syncedAt?: number;
  entries?: LedgerEntry[];
  spends?: Spend[];
  orders?: Order[];
}

export const EMPTY_LEDGER: Ledger = {
  revision: 0,
  syncedAt: 0,
  entries: new Map(),
  spends: new Map(),
  spent: new Map(),
  orders: new Map(),
};

/** Each kind of record, and the field that identifies one. */
export const RECORD_IDS = { entries: 'invoiceId', spends: 'requestId', orders: 'orderId' } as const;

export function scopeKey(scope: Scope): string {
  return JSON.stringify([scope.appId, scope.zone, scope.customerId]);
}

function withRecords<Id extends string, Row extends Record<Id, string>>(
  known: ReadonlyMap<string, Row>,
  rows: Row[] | undefined,
  id: Id,
): ReadonlyMap<string, Row> {
  if (!rows?.length) return known;
  const merged = new Map(known);
  for (const row of rows) merged.set(row[id], row);
  return merged;
}

function spentAfter(ledger: Ledger, spends: Spend[] = []): ReadonlyMap<string, number> {
  const spent = new Map(ledger.spent);
  const add = ({ balance, amount }: Spend, sign: number): unknown =>
    spent.set(balance, (spent.get(balance) || 0) + sign * amount);
  for (const spend of new Map(spends.map((one) => [one.requestId, one])).values()) {
    const replaced = ledger.spends.get(spend.requestId);
    if (replaced) add(replaced, -1);
    add(spend, 1);
  }
  return spent;
}

export function withChange(ledger: Ledger, change: LedgerChange): Ledger {
  return {
    revision: ledger.revision + 1,
    syncedAt: change.syncedAt ?? ledger.syncedAt,
    entries: withRecords(ledger.entries, change.entries, RECORD_IDS.entries),
    spends: withRecords(ledger.spends, change.spends, RECORD_IDS.spends),
    spent: spentAfter(ledger, change.spends),
    orders: withRecords(ledger.orders, change.orders, RECORD_IDS.orders),
    damage: ledger.damage,
  };
}

/** A change to those of the named entries for which `revise` returns something. */
export function reviseEntries(
  ledger: Ledger,
  invoiceIds: Iterable<string>,
  revise: (entry: LedgerEntry) => Partial<LedgerEntry> | undefined,
): LedgerChange {
  const entries: LedgerEntry[] = [];
  for (const invoiceId of invoiceIds) {
    const entry = ledger.entries.get(invoiceId);
    const revision = entry && revise(entry);
    if (entry && revision) entries.push({ ...entry, ...revision });
  }
  return { entries };
}

/** Paid for, and not yet of any use to the viewer. A limited period is of use only once it has started. */
export function isPending(entry: LedgerEntry): boolean {
  if (entry.refunded) return false;
  return entry.grant ? entry.type === 'limited-period' && !entry.endsAt : !entry.applied;
}
