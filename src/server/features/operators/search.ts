import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import { customerCode } from '../../../checkout/ledger/customer-id.js';
import type { LedgerChange, LedgerEntry, Order, Scope } from '../../../checkout/ledger/ledger.js';
import type { ServerContext } from '../../core/feature.js';
import { customerOf, ownersOfInvoice } from '../../core/ledger/invoices.js';
import { scopeColumn } from '../../core/ledger/tables.js';
import type { CommitEffect } from '../../core/ledger/update.js';
import { type Database, tablesOf } from '../../platform/database/database.js';
import { keyOf, tenantKey } from '../../platform/database/keys.js';
import { type JobHandler, retryWithinTheHour } from '../../platform/jobs/scheduler.js';
import type { OperatorDb, OperatorTables } from './tables.js';
import type { SearchMatch, SearchResult } from './types.js';

type SearchRow = OperatorTables['checkout_search'];

const MOST_MATCHES = 20;
/** Well within either database's limit on the values in one statement. */
const ROWS_AT_ONCE = 500;
/** Their ledgers stay locked until all are indexed, so it must be brief. */
const LEDGERS_AT_ONCE = 200;

/** Terms are stored, so this must never change. It also drops the unseen marks that come with pasted text. */
const fold = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}]/gu, '');

/** A code is read aloud, and has no letter that looks like a digit. */
const foldCode = (text: string): string =>
  fold(text)
    .replace(/\p{Pd}/gu, '')
    .replaceAll('o', '0')
    .replace(/[il]/g, '1');

function row(scope: string, kind: string, id: string, term = fold(id)): SearchRow {
  return { term: keyOf(term), scope, kind, id: JSON.stringify(id) };
}

function customerRows(scope: string, customerId: string): SearchRow[] {
  const code = customerCode(customerId);
  return [row(scope, 'customer', customerId), row(scope, 'customer-code', code, foldCode(code))];
}

function recordRows(scope: string, { entries = [], orders = [] }: LedgerChange): SearchRow[] {
  const bought = entries.filter(({ source }) => source !== 'gift');
  return [
    ...bought.map(({ invoiceId }) => row(scope, 'invoice', invoiceId)),
    ...bought.flatMap(({ outside }) => (outside ? row(scope, 'outside-plan', outside.id) : [])),
    ...orders.flatMap(({ outcome, orderId }) => (outcome === 'paid' ? row(scope, 'order', orderId) : [])),
    ...orders.flatMap(({ reportedInvoiceId: id }) => (id ? row(scope, 'reported-invoice', id) : [])),
  ];
}

async function addRows(trx: OperatorDb, rows: SearchRow[]): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_AT_ONCE) {
    await trx
      .insertInto('checkout_search')
      .values(rows.slice(start, start + ROWS_AT_ONCE))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

/** Indexes what a commit adds, or the whole ledger if it is new or older code wrote to it last. */
export const indexCommit: CommitEffect = async (trx, { scope, before, after, change, state }) => {
  const column = scopeColumn(scope);
  const rows =
    state.indexedRevision === before.revision
      ? recordRows(column, {
          entries: change.entries?.filter(({ invoiceId }) => !before.entries.has(invoiceId)),
          orders: change.orders?.filter(
            ({ orderId, outcome }) => before.orders.get(orderId)?.outcome !== outcome,
          ),
        })
      : [
          ...customerRows(column, scope.customerId),
          ...recordRows(column, { entries: [...after.entries.values()], orders: [...after.orders.values()] }),
        ];
  await addRows(tablesOf(trx), rows);
  return { indexedRevision: after.revision };
};

export async function eraseFromSearch(trx: OperatorDb, scope: Scope): Promise<void> {
  const column = scopeColumn(scope);
  await trx.deleteFrom('checkout_search').where('scope', '=', column).execute();
  await trx
    .deleteFrom('checkout_unindexed')
    .where('tenant', '=', tenantKey(scope))
    .where('scope', '=', column)
    .execute();
}

function unindexed(db: OperatorDb, tenant: string) {
  return db
    .selectFrom('checkout_unindexed as waiting')
    .innerJoin('checkout_ledgers as ledger', 'ledger.scope', 'waiting.scope')
    .select(['ledger.scope', 'ledger.state'])
    .where('waiting.tenant', '=', tenant);
}

async function hasUnindexed(database: Database, tenant: string): Promise<boolean> {
  return !!(await database.query((db: OperatorDb) => unindexed(db, tenant).limit(1).executeTakeFirst()));
}

/** A damaged record is reported where its ledger is read, and must not keep other customers from being found. */
function rowsOfStored({ scope, kind, record }: { scope: string; kind: string; record: string }): SearchRow[] {
  try {
    const parsed: LedgerEntry & Order = JSON.parse(record);
    return recordRows(scope, { [kind]: [parsed] });
  } catch {
    return [];
  }
}

/** The lock keeps an erasure from passing by. To wait while holding another could deadlock with a transfer. */
async function lockUnindexed(trx: OperatorDb, tenant: string, mayWait: boolean) {
  const locking = unindexed(trx, tenant).forUpdate('ledger');
  const free = await locking.skipLocked().limit(LEDGERS_AT_ONCE).execute();
  return free.length || !mayWait ? free : locking.limit(1).execute();
}

/** Indexes some of the ledgers that older releases stored. Resolves to how many. */
function indexOlderLedgers(database: Database, tenant: string, { mayWait = false } = {}): Promise<number> {
  return database.transact(async (trx: OperatorDb) => {
    const ledgers =
      database.dialect === 'postgres'
        ? await lockUnindexed(trx, tenant, mayWait)
        : await unindexed(trx, tenant).limit(LEDGERS_AT_ONCE).execute();
    if (!ledgers.length) return 0;
    const scopes = ledgers.map(({ scope }) => scope);
    const records = await trx
      .selectFrom('checkout_records')
      .select(['scope', 'kind', 'record'])
      .where('scope', 'in', scopes)
      .where('kind', 'in', ['entries', 'orders'])
      .execute();
    await addRows(trx, [
      ...ledgers.flatMap((one) => customerRows(one.scope, customerOf(one))),
      ...records.flatMap(rowsOfStored),
    ]);
    await trx
      .deleteFrom('checkout_unindexed')
      .where('tenant', '=', tenant)
      .where('scope', 'in', scopes)
      .execute();
    return ledgers.length;
  });
}

/** Runs once after an upgrade. It waits for a ledger that is locked, as nothing else takes that off the list. */
export function indexJob({ config, backgroundDatabase }: ServerContext): JobHandler<null> {
  return {
    atOnce: () => 1,
    async run(_, signal) {
      while (await indexOlderLedgers(backgroundDatabase, tenantKey(config), { mayWait: true })) {
        // SQLite answers without a pause, and requests need their turn.
        await setImmediate(undefined, { signal });
      }
    },
    retryAt: retryWithinTheHour,
  };
}

async function indexedMatches(db: OperatorDb, tenant: string, query: string): Promise<SearchMatch[]> {
  const prefix = `${tenant}/`;
  const state = sql<string | null>`(select state from checkout_ledgers where scope = checkout_search.scope)`;
  const [term, code] = [keyOf(fold(query)), keyOf(foldCode(query))];
  const rows = await db
    .selectFrom('checkout_search')
    .select(['scope', 'kind', 'id', state.as('state')])
    .where('term', 'in', [term, code])
    .where((eb) => eb.or([eb('term', '=', term), eb('kind', '=', 'customer-code')]))
    .where(sql<boolean>`substr(scope, 1, ${sql.lit(prefix.length)}) = ${prefix}`)
    .limit(MOST_MATCHES * 4)
    .execute();
  return rows.map((found) => ({ customerId: customerOf(found), kind: found.kind, id: JSON.parse(found.id) }));
}

/** These need no term, so they also find customers who are not indexed yet. */
async function exactMatches(db: OperatorDb, scope: Scope): Promise<SearchMatch[]> {
  const id = scope.customerId;
  const ledger = await db
    .selectFrom('checkout_ledgers')
    .select('scope')
    .where('scope', '=', scopeColumn(scope))
    .executeTakeFirst();
  const owners = await ownersOfInvoice(tablesOf(db), tenantKey(scope), id);
  return [
    ...(ledger ? [{ customerId: id, kind: 'customer', id }] : []),
    ...owners.map((customerId) => ({ customerId, kind: 'invoice', id })),
  ];
}

/** Finds customers by any ID that a viewer may have. Each is named once, by their strongest match. */
export async function search(
  { config, database, ledgers, provided }: ServerContext,
  query: string,
): Promise<SearchResult> {
  const tenant = tenantKey(config);
  let indexing = await hasUnindexed(database, tenant);
  if (indexing) {
    // A small shop is done at once, also where no background work runs.
    await indexOlderLedgers(database, tenant);
    indexing = await hasUnindexed(database, tenant);
  }
  const indexed = await database.query((db: OperatorDb) => indexedMatches(db, tenant, query));
  const found: SearchMatch[] = [
    ...(await database.query((db: OperatorDb) => exactMatches(db, ledgers.scopeOf(query.trim())))),
    // A TV may report any text, so its word ranks last.
    ...indexed.filter(({ kind }) => kind !== 'reported-invoice'),
    ...(await Promise.all(provided('search').map((find) => find(fold(query))))).flat(),
    ...indexed,
  ];
  const matches = found.filter(
    (one, at) => found.findIndex(({ customerId }) => customerId === one.customerId) === at,
  );
  return { matches: matches.slice(0, MOST_MATCHES), indexing };
}
