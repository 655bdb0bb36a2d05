import { CompiledQuery, type Kysely } from 'kysely';
import { balancesOf } from '../../checkout/ledger/balances.js';
import type { Scope } from '../../checkout/ledger/ledger.js';
import { EMPTY_LEDGER, type Ledger, type LedgerEntry } from '../../checkout/ledger/ledger.js';
import type { Statement } from '../../checkout/ledger/statement.js';
import { parseStored } from './read.js';
import { scopeColumn } from './scope.js';
import type { LedgerTables } from './tables.js';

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

export async function readSummary(db: Kysely<LedgerTables>, scope: Scope): Promise<Summary> {
  const query = CompiledQuery.raw(READ_SUMMARY, [scopeColumn(scope)]);
  const [row] = (await db.executeQuery<{ summary: string }>(query)).rows;
  return row ? parseStored(row.summary) : summaryOf(EMPTY_LEDGER);
}
