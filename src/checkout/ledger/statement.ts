import { balancesOf } from './balances.js';
import { currentEntries, withOutageGrace } from './current-entries.js';
import type { Ledger, LedgerEntry, Order } from './ledger.js';
import { awaitsInvoice, isRecent } from './orders.js';
import type { ProductTable } from './products.js';
import { accessEnd, mayCharge, mayRunUntil } from './subscriptions.js';
import { RENEWAL_GRACE_MS } from './terms.js';

/** A ledger as the screens need it, in a form that survives JSON. */
export interface Statement {
  revision: number;
  syncedAt: number;
  entries: LedgerEntry[];
  orders: Order[];
  balances: [name: string, amount: number][];
}

/** Older TVs judge an outside plan by DPI's terms, under which one that lapsed would block subscribing for ever. */
function forOlderTvs(entry: LedgerEntry, now: number): LedgerEntry {
  if (!entry.outside || !mayCharge(entry)) return entry;
  if (now >= mayRunUntil(entry)) return { ...entry, subscription: { status: 'expired', renews: false } };
  // They give the usual grace from `activeAt`, so a longer one, or a plan with no date, is said through that.
  const activeAt = Math.min(now, accessEnd(entry) - RENEWAL_GRACE_MS);
  return activeAt > (entry.endsAt || 0) ? { ...entry, activeAt } : entry;
}

/** The statement of a ledger that the TV keeps itself. */
export function standaloneStatementOf(ledger: Ledger, now: number, products: ProductTable): Statement {
  return {
    revision: ledger.revision,
    syncedAt: ledger.syncedAt,
    entries: currentEntries(ledger.entries.values(), products),
    orders: Array.from(ledger.orders.values()).filter(
      (order) => isRecent(order, now) || awaitsInvoice(order),
    ),
    balances: Array.from(balancesOf(ledger)),
  };
}

/** The statement that a server gives. */
export function statementOf(ledger: Ledger, now: number, products: ProductTable): Statement {
  const statement = standaloneStatementOf(ledger, now, products);
  const entries = statement.entries.map((entry) =>
    forOlderTvs(withOutageGrace(entry, ledger.syncedAt, now), now),
  );
  return { ...statement, entries };
}
