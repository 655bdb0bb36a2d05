import type { LedgerStore } from '../../../checkout/engine/ports.js';
import { isPlaceholderId } from '../../../checkout/ledger/customer-id.js';
import { EMPTY_LEDGER, type Ledger, type LedgerChange, type Scope } from '../../../checkout/ledger/ledger.js';
import type { ProductTable } from '../../../checkout/ledger/products.js';
import type { PlatformConfig } from '../../platform/config.js';
import { type AnyDb, type Database, tablesOf } from '../../platform/database/database.js';
import {
  type CustomerHoldings,
  customerHoldings,
  readLedger,
  readSummary,
  type StoredLedger,
} from './read.js';
import { type LedgerDb, scopeColumn } from './tables.js';
import { type CommitEffect, type UpdateOptions, updateLedger } from './update.js';

export interface WriteOptions extends UpdateOptions {
  /** For a job, which waits its turn for a connection. */
  background?: boolean;
  /** The caller's transaction, which then keeps the ledger locked until its end. */
  trx?: AnyDb;
}

/** The customers' ledgers of one app and zone. */
export interface Ledgers {
  scopeOf(customerId: string): Scope;
  /** Without their spends. It gives nothing for a customer who has no ledger. */
  read(customerId: string, options?: Pick<WriteOptions, 'background'>): Promise<StoredLedger | undefined>;
  /** A placeholder such as "undefined" stands for everybody who is signed out, and so has nothing. */
  holdings(customerId: string): Promise<CustomerHoldings>;
  /**
   * The one way in for purchases. It locks the customer, and writes the change with its events, its jobs and
   * who acted in one transaction.
   *
   * @example
   * await ledgers.update(customerId, () => ({ entries: [entry] }), { by: call });
   */
  update(
    customerId: string,
    change: (ledger: Ledger) => LedgerChange,
    options?: WriteOptions,
  ): Promise<Ledger>;
  /** A commit with no change, which finds what time has ended and takes note of the options. */
  touch(customerId: string, options: WriteOptions): Promise<Ledger>;
  /** The same ledgers, as the engine takes them. */
  forEngine(options: WriteOptions): LedgerStore;
}

export function createLedgers(
  { appId, zone, now, products }: Pick<PlatformConfig, 'appId' | 'zone' | 'now'> & { products: ProductTable },
  { forRequests, forJobs }: { forRequests: Database; forJobs: Database },
  effects: CommitEffect[],
): Ledgers {
  const scopeOf = (customerId: string): Scope => ({ appId, zone, customerId });
  const databaseFor = ({ background }: WriteOptions): Database => (background ? forJobs : forRequests);

  function write(
    scope: Scope,
    change: (ledger: Ledger) => LedgerChange,
    options: WriteOptions = {},
  ): Promise<Ledger> {
    const work = (trx: LedgerDb): Promise<Ledger> =>
      updateLedger(trx, scope, change, { ...options, now, effects });
    return options.trx
      ? work(tablesOf(options.trx))
      : databaseFor(options).transact(work, scopeColumn(scope));
  }

  return {
    scopeOf,
    read: (customerId, options = {}) =>
      databaseFor(options).query((db: LedgerDb) => readLedger(db, scopeOf(customerId))),
    async holdings(customerId) {
      if (isPlaceholderId(customerId)) return { entitlements: {}, balances: {}, syncedAt: 0 };
      const summary = await forRequests.query((db: LedgerDb) => readSummary(db, scopeOf(customerId)));
      return customerHoldings(summary, now(), products);
    },
    update: (customerId, change, options) => write(scopeOf(customerId), change, options),
    touch: (customerId, options) => write(scopeOf(customerId), () => ({}), options),
    forEngine: (options) => ({
      read: async (scope) =>
        (await databaseFor(options).query((db: LedgerDb) => readLedger(db, scope)))?.ledger ?? EMPTY_LEDGER,
      update: (scope, change, requestId) => write(scope, change, { ...options, requestId }),
    }),
  };
}
