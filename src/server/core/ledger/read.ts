import { CompiledQuery } from 'kysely';
import { CheckoutError } from '../../../base/error.js';
import { balancesOf } from '../../../checkout/ledger/balances.js';
import { currentEntries, withOutageGrace } from '../../../checkout/ledger/current-entries.js';
import { activePurchases, entitlementsOf } from '../../../checkout/ledger/entitlements.js';
import {
  EMPTY_LEDGER,
  type Ledger,
  type LedgerChange,
  type LedgerEntry,
  type Scope,
  type Spend,
  withChange,
} from '../../../checkout/ledger/ledger.js';
import type { ProductTable } from '../../../checkout/ledger/products.js';
import type { Statement } from '../../../checkout/ledger/statement.js';
import type { Entitlement } from '../../../checkout/ledger/types.js';
import { type AnyDb, tablesOf } from '../../platform/database/database.js';
import { keyOf } from '../../platform/database/keys.js';
import { type LedgerDb, type LedgerState, type RecordKind, scopeColumn } from './tables.js';

type StoredRecord = [kind: RecordKind, position: number, record: unknown];

interface LedgerRow {
  /** Postgres gives a bigint as text. */
  revision: number | string;
  synced_at: number;
  country: string | null;
  state: string | null;
  records: string | null;
}

export interface StoredLedger {
  ledger: Ledger;
  state: LedgerState;
  country?: string;
}

/** One statement sees one moment, with no transaction, and one row is quick to fetch. Both databases take it. */
function ledgerQuery(...conditions: string[]): string {
  const records = conditions.map(
    (condition) => `select kind, position, record from checkout_records where scope = $1 and ${condition}`,
  );
  return `select revision, synced_at, country, state, (
      select string_agg('["' || kind || '",' || position || ',' || record || ']', ',')
      from (${records.join(' union all ')}) as found
    ) as records from checkout_ledgers where scope = $1 limit 1`;
}

const PURCHASES = "kind in ('entries', 'orders')";
const WITH_NO_SPEND = ledgerQuery(PURCHASES);
const WITH_ONE_SPEND = ledgerQuery(PURCHASES, "kind = 'spends' and id = $2");
const WITH_ALL_SPENDS = ledgerQuery(PURCHASES, "kind = 'spends'");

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

async function fetchRow(db: AnyDb, query: string, ...values: string[]): Promise<LedgerRow | undefined> {
  return (await tablesOf(db).executeQuery<LedgerRow>(CompiledQuery.raw(query, values))).rows[0];
}

/** Its `spent` adds up only the spends that the row holds. */
function ledgerOf(row: LedgerRow): Ledger {
  const found: Record<RecordKind, unknown[]> = { entries: [], spends: [], orders: [] };
  const records = parseStored<StoredRecord[]>(`[${row.records ?? ''}]`);
  for (const [kind, , record] of records.sort((a, b) => a[1] - b[1])) {
    found[kind].push(record);
  }
  const ledger = withChange(EMPTY_LEDGER, found as LedgerChange);
  return { ...ledger, revision: Number(row.revision), syncedAt: row.synced_at };
}

/** With every spend, so it takes longer as they grow. It gives nothing for a customer who has no ledger. */
export async function readWholeLedger(db: AnyDb, scope: Scope): Promise<StoredLedger | undefined> {
  const row = await fetchRow(db, WITH_ALL_SPENDS, scopeColumn(scope));
  if (!row) return undefined;
  const ledger = ledgerOf(row);
  const state: LedgerState = {
    readAt: ledger.syncedAt,
    ...parseStored<Partial<LedgerState>>(row.state ?? '{}'),
    customerId: scope.customerId,
    revision: ledger.revision,
    spent: [...ledger.spent],
    spendCount: ledger.spends.size,
  };
  return { ledger, state, country: row.country ?? undefined };
}

/** With the totals of all spends, and of the spends themselves only the one that is named. */
export async function readLedger(
  db: AnyDb,
  scope: Scope,
  requestId?: Spend['requestId'],
): Promise<StoredLedger | undefined> {
  const row = await (typeof requestId === 'string'
    ? fetchRow(db, WITH_ONE_SPEND, scopeColumn(scope), keyOf(requestId))
    : fetchRow(db, WITH_NO_SPEND, scopeColumn(scope)));
  if (!row) return undefined;
  const state = parseStored<LedgerState | null>(row.state ?? 'null');
  if (state?.revision !== Number(row.revision)) return readWholeLedger(db, scope);
  return {
    ledger: { ...ledgerOf(row), spent: new Map(state.spent) },
    state,
    country: row.country ?? undefined,
  };
}

/**
 * All that entitlements and balances are read from. Each commit writes it anew on the ledger's own row, so a
 * read is one row however long the history is. No write ever depends on it.
 */
export type Summary = Pick<Statement, 'syncedAt' | 'entries' | 'balances'>;

const READ_SUMMARY = 'select summary from checkout_ledgers where scope = $1 limit 1';

/** The settings may later make a consumable unlock something, and one purchase of it is enough to show that. */
function entriesForAccess(ledger: Ledger): LedgerEntry[] {
  const consumables = new Set<string>();
  return [...ledger.entries.values()].filter(({ grant, refunded, type, itemId }) => {
    if (!grant || refunded) return false;
    if (type !== 'consumable' || grant.entitlement) return true;
    const isFirst = !consumables.has(itemId);
    consumables.add(itemId);
    return isFirst;
  });
}

export function summaryOf(ledger: Ledger): Summary {
  return {
    syncedAt: ledger.syncedAt,
    entries: entriesForAccess(ledger),
    balances: Array.from(balancesOf(ledger)),
  };
}

export async function readSummary(db: LedgerDb, scope: Scope): Promise<Summary> {
  const query = CompiledQuery.raw(READ_SUMMARY, [scopeColumn(scope)]);
  const [row] = (await db.executeQuery<{ summary: string }>(query)).rows;
  return row ? parseStored(row.summary) : summaryOf(EMPTY_LEDGER);
}

/** The entries as the API and the events judge access by them. A TV's statement has the same grace. */
export function entriesAt(
  entries: Iterable<LedgerEntry>,
  products: ProductTable,
  syncedAt: number,
  now: number,
): LedgerEntry[] {
  return currentEntries(entries, products).map((entry) => withOutageGrace(entry, syncedAt, now));
}

export function customerHoldings(summary: Summary, now: number, products: ProductTable): CustomerHoldings {
  const entries = entriesAt(summary.entries, products, summary.syncedAt, now);
  return {
    entitlements: entitlementsOf(activePurchases({ entries }, now)),
    balances: Object.fromEntries(summary.balances),
    syncedAt: summary.syncedAt,
  };
}

/** What a customer has, by the server's ledger. */
export interface CustomerHoldings {
  /** By name. Where several purchases give one name, the one that lasts longest. */
  entitlements: Record<string, Entitlement>;
  balances: Record<string, number>;
  /** When DPI's list was last read for them; 0 for never. */
  syncedAt: number;
}
