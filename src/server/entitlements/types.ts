import type { Entitlement } from '../../checkout/ledger/types.js';

/** What a customer has, by the server's ledger. */
export interface CustomerHoldings {
  /** By name. Where several purchases give one name, the one that lasts longest. */
  entitlements: Record<string, Entitlement>;
  balances: Record<string, number>;
  /** When DPI's list was last read for them; 0 for never. */
  syncedAt: number;
}
