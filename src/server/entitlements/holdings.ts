import { CheckoutError } from '../../base/error.js';
import { currentEntries } from '../../checkout/ledger/current-entries.js';
import { activePurchases, entitlementsOf } from '../../checkout/ledger/entitlements.js';
import type { ProductTable } from '../../checkout/ledger/products.js';
import { readSummary, type Summary } from '../ledger/summary.js';
import type { LedgerTables } from '../ledger/tables.js';
import type { Services } from '../services.js';
import type { CustomerHoldings } from './types.js';

export function customerHoldings(summary: Summary, now: number, products: ProductTable): CustomerHoldings {
  return {
    entitlements: entitlementsOf(
      activePurchases({ entries: currentEntries(summary.entries, products) }, now),
    ),
    balances: Object.fromEntries(summary.balances),
    syncedAt: summary.syncedAt,
  };
}

export async function readHoldings(
  { database, scopeOf, config }: Services,
  customerId: string,
): Promise<CustomerHoldings> {
  if (typeof customerId !== 'string') {
    throw new CheckoutError('invalid-argument', "getEntitlements takes the customer's ID, as text.");
  }
  const summary = await database.query<LedgerTables, Summary>((db) => readSummary(db, scopeOf(customerId)));
  return customerHoldings(summary, config.now(), config.products);
}
