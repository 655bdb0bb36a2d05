import type { Kysely } from 'kysely';
import type { LedgerStore } from '../../checkout/engine/ports.js';
import { EMPTY_LEDGER } from '../../checkout/ledger/ledger.js';
import type { Database } from '../database/database.js';
import { readLedger } from './read.js';
import { scopeColumn } from './scope.js';
import type { LedgerTables } from './tables.js';
import { type UpdateOptions, updateLedger } from './update.js';

export function createSqlLedgerStore(database: Database, options: UpdateOptions = {}): LedgerStore {
  return {
    read: async (scope) =>
      (await database.query((db: Kysely<LedgerTables>) => readLedger(db, scope)))?.ledger ?? EMPTY_LEDGER,
    update: (scope, change, requestId) =>
      database.transact(
        (trx: Kysely<LedgerTables>) => updateLedger(trx, scope, change, { ...options, requestId }),
        scopeColumn(scope),
      ),
  };
}
