import { activePurchases, entitlementsOf } from '../../checkout/entitlements.js';
import type { Entitlement } from '../../checkout/types.js';
import { CheckoutError } from '../../dpi/error.js';
import { readSummary, type Summary } from '../ledger/summary.js';
import type { LedgerTables } from '../ledger/tables.js';
import type { Services } from '../services.js';

/** What a customer has, by the server's ledger. */
export interface CustomerHoldings {
  /** By name. Where several purchases give one name, the one that lasts longest. */
  entitlements: Record<string, Entitlement>;
  balances: Record<string, number>;
  /** When a TV of theirs last had DPI's list read; 0 for never. */
  syncedAt: number;
}

export function customerHoldings(summary: Summary, now: number): CustomerHoldings {
  return {
    entitlements: entitlementsOf(activePurchases(summary, now)),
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
  return customerHoldings(summary, config.now());
}
