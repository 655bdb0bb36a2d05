import { type Kysely, sql } from 'kysely';
import type { Scope } from '../../checkout/ledger/ledger.js';
import { deleteEvents } from '../events/store.js';
import { type EventDb, EXPIRY_JOB } from '../events/tables.js';
import { eraseGalaxyData } from '../galaxy-store/customer-data.js';
import { rememberCredits } from '../ledger/erased-credits.js';
import { readLedger } from '../ledger/read.js';
import { scopeColumn } from '../ledger/scope.js';
import type { LedgerTables } from '../ledger/tables.js';
import { lockLedger } from '../ledger/update.js';
import { PAYMENT_CHECK_JOB, REFRESH_JOB } from '../refresh/jobs.js';
import type { Scheduler } from '../scheduler/types.js';
import type { Services } from '../services.js';

async function deleteRows(trx: Kysely<LedgerTables>, scheduler: Scheduler, scope: Scope): Promise<boolean> {
  // Locks are always taken in this order: the Galaxy Store, the ledger, the jobs.
  await eraseGalaxyData(trx, scope);
  const stored = (await lockLedger(trx, scope)) && (await readLedger(trx, scope));
  if (!stored) return false;

  const { revision } = stored.ledger;
  await trx
    .updateTable('checkout_first_revision')
    .set({ revision })
    .where('revision', '<', revision)
    .execute();
  await rememberCredits(trx, scope, stored.ledger);
  for (const kind of [PAYMENT_CHECK_JOB, REFRESH_JOB, EXPIRY_JOB]) {
    await scheduler.cancel(trx, { kind, key: scope.customerId });
  }
  await deleteEvents(trx as unknown as EventDb, scope);
  for (const table of ['checkout_adjustments', 'checkout_records', 'checkout_ledgers']) {
    await sql`delete from ${sql.table(table)} where scope = ${scopeColumn(scope)}`.execute(trx);
  }
  return true;
}

/** Removes a customer from every table, in one transaction. Resolves to whether they had a ledger. */
export async function eraseCustomer(
  { database, scheduler, scopeOf }: Services,
  customerId: string,
): Promise<boolean> {
  const scope = scopeOf(customerId);
  const erased = await database.transact(
    (trx: Kysely<LedgerTables>) => deleteRows(trx, scheduler, scope),
    scopeColumn(scope),
  );
  // SQLite's log still holds the old rows. While another process reads it, it stays until a later checkpoint.
  if (database.dialect === 'sqlite')
    await database.query((db) => sql`pragma wal_checkpoint(truncate)`.execute(db));
  return erased;
}
