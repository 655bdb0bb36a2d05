import { sql } from 'kysely';
import type { Scope } from '../../../checkout/ledger/ledger.js';
import type { ServerContext } from '../feature.js';
import { rememberCredits } from '../ledger/erased-credits.js';
import { readLedger } from '../ledger/read.js';
import { type LedgerDb, scopeColumn } from '../ledger/tables.js';
import { type Call, lockLedger } from '../ledger/update.js';

async function deleteRows(
  trx: LedgerDb,
  { features, scheduler }: ServerContext,
  scope: Scope,
  call: Call,
): Promise<boolean> {
  const holders = features.flatMap(({ customerData }) => customerData ?? []);
  // Locks are always taken in this order: a source's own, the ledger, the jobs.
  for (const { lock } of holders) await lock?.(trx, scope);
  const stored = (await lockLedger(trx, scope)) && (await readLedger(trx, scope));
  await call.audit(trx, scope.customerId);
  for (const { erase, jobs = [] } of holders) {
    await erase?.(trx, scope);
    for (const kind of jobs) await scheduler.cancel(trx, { kind, key: scope.customerId });
  }
  if (!stored) return false;

  const { revision } = stored.ledger;
  await trx
    .updateTable('checkout_first_revision')
    .set({ revision })
    .where('revision', '<', revision)
    .execute();
  await rememberCredits(trx, scope, stored.ledger);
  for (const table of ['checkout_records', 'checkout_ledgers'] as const) {
    await trx.deleteFrom(table).where('scope', '=', scopeColumn(scope)).execute();
  }
  return true;
}

/** Removes a customer from every table, in one transaction. Resolves to whether they had a ledger. */
export async function eraseCustomer(
  context: ServerContext,
  customerId: string,
  call: Call,
): Promise<boolean> {
  const { database, ledgers } = context;
  const scope = ledgers.scopeOf(customerId);
  const erased = await database.transact(
    (trx: LedgerDb) => deleteRows(trx, context, scope, call),
    scopeColumn(scope),
  );
  // SQLite's log still holds the old rows. While another process reads it, it stays until a later checkpoint.
  if (database.dialect === 'sqlite')
    await database.query((db) => sql`pragma wal_checkpoint(truncate)`.execute(db));
  return erased;
}
