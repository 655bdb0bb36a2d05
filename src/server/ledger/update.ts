import type { Kysely } from 'kysely';
import type { Scope } from '../../checkout/ledger/ledger.js';
import { type Ledger, type LedgerChange, RECORD_IDS, withChange } from '../../checkout/ledger/ledger.js';
import { keyOf } from '../database/key.js';
import { readLedger, scopeColumn } from './read.js';
import { summaryOf } from './summary.js';
import type { LedgerTables, RecordKind } from './tables.js';

type RecordRow = LedgerTables['checkout_records'];

/** Well within either database's limit on the values in one statement. */
const ROWS_AT_ONCE = 500;

/** Rows are taken from the new ledger, which holds a record once even if the change named it twice. */
function changedRows(scope: string, kind: RecordKind, ledger: Ledger, change: LedgerChange): RecordRow[] {
  const changed = new Set(change[kind]?.map((record) => Reflect.get(record, RECORD_IDS[kind])));
  if (!changed.size) return [];
  return Array.from<[string, unknown]>(ledger[kind]).flatMap(([id, record], position) =>
    changed.has(id) ? { scope, kind, id: keyOf(id), position, record: JSON.stringify(record) } : [],
  );
}

/** Changes a ledger inside the caller's transaction, which keeps it locked until its end. */
export async function updateLedger(
  trx: Kysely<LedgerTables>,
  owner: Scope,
  change: (ledger: Ledger) => LedgerChange,
): Promise<Ledger> {
  const scope = scopeColumn(owner);
  // An upsert takes the lock also on a customer's first visit, when there is no row to select.
  await trx
    .insertInto('checkout_ledgers')
    .values({ scope, revision: 0, synced_at: 0, summary: '' })
    .onConflict((row) =>
      row.column('scope').doUpdateSet((eb) => ({ revision: eb.ref('checkout_ledgers.revision') })),
    )
    .execute();

  const before = await readLedger(trx, owner);
  const changes = change(before);
  const ledger = withChange(before, changes);

  const kinds = Object.keys(RECORD_IDS) as RecordKind[];
  const rows = kinds.flatMap((kind) => changedRows(scope, kind, ledger, changes));
  for (let start = 0; start < rows.length; start += ROWS_AT_ONCE) {
    await trx
      .insertInto('checkout_records')
      .values(rows.slice(start, start + ROWS_AT_ONCE))
      .onConflict((row) =>
        row.columns(['scope', 'kind', 'id']).doUpdateSet((eb) => ({ record: eb.ref('excluded.record') })),
      )
      .execute();
  }
  await trx
    .updateTable('checkout_ledgers')
    .set({
      revision: ledger.revision,
      synced_at: ledger.syncedAt,
      summary: JSON.stringify(summaryOf(ledger)),
    })
    .where('scope', '=', scope)
    .execute();
  return ledger;
}
