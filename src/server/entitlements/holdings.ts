import { balancesOf } from '../../checkout/balances.js';
import { activePurchases, entitlementsOf } from '../../checkout/entitlements.js';
import type { Ledger } from '../../checkout/ledger.js';
import type { Entitlement } from '../../checkout/types.js';

/** What a customer has, by the server's ledger. */
export interface CustomerHoldings {
  /** By name. Where several purchases give one name, the one that lasts longest. */
  entitlements: Record<string, Entitlement>;
  balances: Record<string, number>;
  /** When a TV of theirs last had DPI's list read; 0 for never. */
  syncedAt: number;
}

export function customerHoldings(ledger: Ledger, now: number): CustomerHoldings {
  const { syncedAt } = ledger;
  const active = activePurchases({ entries: Array.from(ledger.entries.values()), syncedAt }, now);
  return { entitlements: entitlementsOf(active), balances: Object.fromEntries(balancesOf(ledger)), syncedAt };
}
