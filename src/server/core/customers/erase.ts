import { sql } from 'kysely';
import * as v from 'valibot';
import type { Scope } from '../../../checkout/ledger/ledger.js';
import { subscriptionsOf } from '../../../checkout/ledger/subscriptions.js';
import type { PurchaseSource } from '../../../checkout/ledger/types.js';
import { type OperationFor, operation, type Reasoned, type ServerContext } from '../feature.js';
import { rememberCredits } from '../ledger/erased-credits.js';
import { isPaidForAnother } from '../ledger/move.js';
import { readLedger } from '../ledger/read.js';
import { type LedgerDb, scopeColumn } from '../ledger/tables.js';
import { type Call, lockLedger } from '../ledger/update.js';
import { reply } from '../replies.js';
import { flag, name } from '../requests.js';

export interface EraseRequest extends Reasoned {
  customerId: string;
  /** First cancels each plan that is `cancellable`. If DPI fails to, nothing is erased. */
  cancelPlans?: boolean;
  /** Changes nothing, and answers with what would be left. */
  dryRun?: boolean;
}

export interface ErasedPlan {
  invoiceId: string;
  productId: string;
  title: string;
  source: PurchaseSource;
  billedBy?: string;
  cancellable: boolean;
  /** Unless true, its store goes on charging. */
  cancelled: boolean;
}

export interface Erasure {
  /** False if they had no ledger, and on a dry run. */
  erased: boolean;
  /** The plans that could charge again. */
  plans: ErasedPlan[];
  /** The invoices that they paid for and that were moved to others. DPI is asked about those by this ID, so it is kept. */
  keptFor: string[];
}

async function deleteRows(
  trx: LedgerDb,
  { features, scheduler, provided }: ServerContext,
  scope: Scope,
  call: Call,
): Promise<boolean> {
  const holders = features.flatMap(({ customerData }) => customerData ?? []);
  // Locks are always taken in this order: a source's own, the ledger, the jobs.
  for (const { lock } of holders) await lock?.(trx, scope);
  const stored = (await lockLedger(trx, scope)) && (await readLedger(trx, scope));
  await call.audit(trx, scope.customerId);
  for (const onErase of provided('onErase')) await onErase(trx, scope.customerId, call);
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
async function eraseCustomer(context: ServerContext, customerId: string, call: Call): Promise<boolean> {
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

async function erase(
  context: ServerContext,
  { customerId, cancelPlans, dryRun }: EraseRequest,
  call: Call,
): Promise<Erasure> {
  const { config, ledgers, provided } = context;
  const entries = [...((await ledgers.read(customerId))?.ledger.entries.values() ?? [])];
  const plans = subscriptionsOf(entries, config.now())
    .filter((plan) => plan.mayCharge)
    .map(({ invoiceId, productId, title, source, billedBy, cancellable = false }): ErasedPlan => {
      return {
        invoiceId,
        productId,
        title,
        source,
        billedBy,
        cancellable,
        cancelled: cancellable && !!cancelPlans && !dryRun,
      };
    });
  for (const { invoiceId } of plans.filter((plan) => plan.cancelled)) {
    for (const dpi of provided('dpi')) await dpi.cancel({ customerId, invoiceId }, call);
  }
  const keptFor = entries
    .filter((entry) => isPaidForAnother(entry, config.now()))
    .map(({ invoiceId }) => invoiceId);
  return { erased: !dryRun && (await eraseCustomer(context, customerId, call)), plans, keptFor };
}

const erasedPlan = v.object({
  invoiceId: reply.text,
  productId: reply.text,
  title: reply.text,
  source: reply.text,
  billedBy: reply.maybeText,
  cancellable: reply.flag,
  cancelled: reply.flag,
});

export function eraseOperation(context: ServerContext): OperationFor<Erasure> {
  return operation({
    summary: 'Remove a customer from every table, and name the plans that go on charging',
    input: v.object({ customerId: name, cancelPlans: v.optional(flag), dryRun: v.optional(flag) }),
    output: v.object({ erased: reply.flag, plans: v.array(erasedPlan), keptFor: v.array(reply.text) }),
    role: 'admin',
    changes: true,
    run: (request, call) => erase(context, request, call),
  });
}
