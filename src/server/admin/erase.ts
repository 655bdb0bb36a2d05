import { type Kysely, sql } from 'kysely';
import { deleteEvents } from '../events/store.js';
import { type EventDb, EXPIRY_JOB } from '../events/tables.js';
import { eraseGalaxyData } from '../galaxy-store/customer-data.js';
import { scopeColumn } from '../ledger/scope.js';
import { lockLedger } from '../ledger/update.js';
import { PAYMENT_CHECK_JOB, REFRESH_JOB } from '../refresh/jobs.js';
import type { Services } from '../services.js';
import type { AdminTables } from './tables.js';

/** Removes a customer from every table, in one transaction. Resolves to whether they had a ledger. */
export function eraseCustomer(
  { database, scheduler, scopeOf }: Services,
  customerId: string,
): Promise<boolean> {
  const scope = scopeOf(customerId);
  const column = scopeColumn(scope);
  return database.transact(async (trx: Kysely<AdminTables>) => {
    // Locks are always taken in this order: the Galaxy Store, the ledger, the jobs.
    await eraseGalaxyData(trx, scope);
    if (!(await lockLedger(trx, scope))) return false;

    const revision = sql`(select revision from checkout_ledgers where scope = ${column})`;
    await sql`update checkout_first_revision set revision = ${revision} where revision < ${revision}`.execute(
      trx,
    );
    for (const kind of [PAYMENT_CHECK_JOB, REFRESH_JOB, EXPIRY_JOB]) {
      await scheduler.cancel(trx, { kind, key: customerId });
    }
    await deleteEvents(trx as unknown as EventDb, scope);
    for (const table of ['checkout_adjustments', 'checkout_records', 'checkout_ledgers'] as const) {
      await trx.deleteFrom(table).where('scope', '=', column).execute();
    }
    return true;
  }, column);
}
