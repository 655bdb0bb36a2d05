/** What each commit leaves for the next one, beside the ledger's records. */
export interface LedgerState {
  customerId: string;
  /** The revision that `spent` and `spendCount` are of. Release 0.1.0 writes spends without them. */
  revision: number;
  spent: [balance: string, amount: number][];
  spendCount: number;
  /** When DPI's list was last read, by the server's clock. `syncedAt` may be by DPI's. */
  readAt: number;
  /** The entitlements that have begun and have had no `entitlement.ended`, each with its purchase. */
  running?: [name: string, invoiceId: string][];
  /** The latest subscription that DPI was asked to cancel. */
  cancelling?: { invoiceId: string; askedAt: number };
  /** The kind of job that will read DPI next, if any will. */
  refreshJob?: string;
  /** When the job that looks for ended entitlements is due. */
  expiryAt?: number;
  /** That of the latest event. */
  sequence?: number;
}
