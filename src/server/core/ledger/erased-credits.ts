import { createHash } from 'node:crypto';
import type { Ledger, LedgerChange, LedgerEntry, Scope } from '../../../checkout/ledger/ledger.js';
import { termsOf } from '../../../checkout/ledger/terms.js';
import type { LedgerDb } from './tables.js';

// An erased ledger was the only record that a purchase had been credited. A hash of the invoice's ID takes its place.

const hashOf = ({ appId, zone }: Scope, invoiceId: string): string =>
  createHash('sha256')
    .update(JSON.stringify([appId, zone, invoiceId]))
    .digest('hex');

/** A gift's ID is the operator's to choose, and may be used again. */
const isPaidCredit = (entry: LedgerEntry): boolean =>
  !!entry.grant?.credit?.amount && !termsOf(entry).fixedGrant;

export async function rememberCredits(trx: LedgerDb, scope: Scope, ledger: Ledger): Promise<void> {
  for (const { invoiceId } of [...ledger.entries.values()].filter(
    (entry) => isPaidCredit(entry) && !entry.refunded,
  )) {
    await trx
      .insertInto('checkout_erased_credits')
      .values({ hash: hashOf(scope, invoiceId) })
      .onConflict((row) => row.doNothing())
      .execute();
  }
}

/** Those of these invoices that were not credited to a ledger which has been erased. */
export async function neverErased(db: LedgerDb, scope: Scope, invoiceIds: string[]): Promise<string[]> {
  if (!invoiceIds.length) return [];
  const hashes = invoiceIds.map((invoiceId) => hashOf(scope, invoiceId));
  const rows = await db
    .selectFrom('checkout_erased_credits')
    .select('hash')
    .where('hash', 'in', hashes)
    .execute();
  const erased = new Set(rows.map(({ hash }) => hash));
  return invoiceIds.filter((invoiceId) => !erased.has(hashOf(scope, invoiceId)));
}

/** The Galaxy Store may repeat a notification, and DPI offers an invoice again if it was never told of the delivery. */
export async function withoutErasedCredits(
  trx: LedgerDb,
  scope: Scope,
  ledger: Ledger,
  change: LedgerChange,
): Promise<LedgerChange> {
  const credited = (change.entries ?? [])
    .filter((entry) => isPaidCredit(entry) && !ledger.entries.get(entry.invoiceId)?.grant?.credit)
    .map(({ invoiceId }) => invoiceId);
  const allowed = await neverErased(trx, scope, credited);
  if (allowed.length === credited.length) return change;
  const entries = change.entries?.map((entry) =>
    credited.includes(entry.invoiceId) && !allowed.includes(entry.invoiceId)
      ? { ...entry, grant: { ...entry.grant, credit: undefined } }
      : entry,
  );
  return { ...change, entries };
}
