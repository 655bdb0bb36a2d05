import { balancesOf } from './balances.js';
import { currentEntries } from './current-entries.js';
import type { Ledger, LedgerEntry, Order } from './ledger.js';
import { awaitsInvoice, isRecent } from './orders.js';
import type { ProductTable } from './products.js';

/** A ledger as the screens need it, in a form that survives JSON. */
export interface Statement {
  revision: number;
  syncedAt: number;
  entries: LedgerEntry[];
  orders: Order[];
  balances: [name: string, amount: number][];
}

export function statementOf(ledger: Ledger, now: number, products: ProductTable): Statement {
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
