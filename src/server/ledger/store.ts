import type { LedgerStore } from '../../checkout/engine/ports.js';
import type { Ledger } from '../../checkout/ledger/ledger.js';
import type { Database } from '../database/database.js';
import { readLedger } from './read.js';
import type { LedgerTables } from './tables.js';
import { updateLedger } from './update.js';

export function createSqlLedgerStore(database: Database): LedgerStore {
  return {
    read: (scope) => database.query<LedgerTables, Ledger>((db) => readLedger(db, scope)),
    update: (scope, change) =>
      database.transact<LedgerTables, Ledger>((trx) => updateLedger(trx, scope, change)),
  };
}
