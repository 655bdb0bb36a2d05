import { CompiledQuery, type Kysely } from 'kysely';
import type { Scope } from '../../checkout/ledger/ledger.js';
import { EMPTY_LEDGER, type Ledger, type LedgerChange, withChange } from '../../checkout/ledger/ledger.js';
import { CheckoutError } from '../../dpi/error.js';
import { keyOf } from '../database/key.js';
import type { LedgerTables, RecordKind } from './tables.js';

type StoredRecord = [kind: RecordKind, position: number, record: unknown];

interface LedgerRow {
  /** Postgres gives a bigint as text. */
  revision: number | string;
  synced_at: number;
  records: string | null;
}

/** One statement sees one moment, with no transaction, and one row is quick to fetch. Both databases take it. */
const READ_LEDGER = `select revision, synced_at, (
    select string_agg('["' || kind || '",' || position || ',' || record || ']', ',')
    from checkout_records where scope = $1
  ) as records from checkout_ledgers where scope = $1 limit 1`;

/** `APP/ZONE/CUSTOMER`. Neither an app ID nor a zone holds a slash. */
export function scopeColumn({ appId, zone, customerId }: Scope): string {
  return `${appId}/${zone}/${keyOf(customerId)}`;
}

export function parseStored<Value>(json: string): Value {
  try {
    return JSON.parse(json);
  } catch {
    // Leaving a record out could deliver an invoice again, or undo a spend.
    throw new CheckoutError(
      'storage-damaged',
      'A record of this ledger is not JSON. Restore it from a backup.',
    );
  }
}

export async function readLedger(db: Kysely<LedgerTables>, scope: Scope): Promise<Ledger> {
  const { rows } = await db.executeQuery<LedgerRow>(CompiledQuery.raw(READ_LEDGER, [scopeColumn(scope)]));
  const row = rows[0];
  if (!row) return EMPTY_LEDGER;
  const found: Record<RecordKind, unknown[]> = { entries: [], spends: [], orders: [] };
  const records = parseStored<StoredRecord[]>(`[${row.records ?? ''}]`);
  for (const [kind, , record] of records.sort((a, b) => a[1] - b[1])) {
    found[kind].push(record);
  }
  const ledger = withChange(EMPTY_LEDGER, found as LedgerChange);
  return { ...ledger, revision: Number(row.revision), syncedAt: row.synced_at };
}
