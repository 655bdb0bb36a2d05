import { sql } from 'kysely';
import { scopeColumn } from '../../src/server/core/ledger/tables.js';
import { type DatabaseKind, freshStore } from '../support/databases.js';

export const APP_ID = '3201901000000';
export const INVOICES_EACH = 10;
export const scopeOf = (customerId: string) => ({ appId: APP_ID, zone: 'PRD', customerId }) as const;
export const SCOPE_PREFIX = scopeColumn(scopeOf(''));

/** Seven packs of coins, two films and a subscription. */
function entryOf(index: number, now: number) {
  const paid = { invoiceId: `DO1904US00000${index}`, price: '4.99', currency: 'USD', refunded: false };
  const entry = { ...paid, applied: true, orderedAt: now, appliedAt: now, seenAt: now };
  if (index < 7) {
    const grant = { credit: { balance: 'coins', amount: 100 } };
    return { ...entry, itemId: 'coins_100', title: '100 coins', type: 'consumable', grant };
  }
  const named = {
    ...entry,
    itemId: `item_${index}`,
    title: 'A title',
    grant: { entitlement: `item_${index}` },
  };
  if (index < 9) return { ...named, type: 'non-consumable' };
  const subscription = { status: 'active', renews: true };
  return { ...named, type: 'subscription', endsAt: now + 30 * 86_400_000, subscription };
}

/** Copies customer 0's ledger and jobs to customers 1, 2 and so on. Each gets `ownText` with their number added. */
export async function copyCustomer(database, customers: number, ownText = 'DO1904US'): Promise<void> {
  const model = sql.lit(scopeColumn(scopeOf('0')));
  const scope = sql`${sql.lit(SCOPE_PREFIX)} || n`;
  const own = (column: string) =>
    sql`replace(replace(${sql.ref(column)}, ${sql.lit(ownText)}, ${sql.lit(ownText)} || n),
      '"customerId":"0"', '"customerId":"' || n || '"')`;
  for (let first = 1; first < customers; first += 2000) {
    const last = sql.lit(Math.min(first + 2000, customers) - 1);
    const numbers = sql`with recursive numbers(n) as (
      select ${sql.lit(first)} union all select n + 1 from numbers where n < ${last})`;
    await database.transact(async (db) => {
      await sql`${numbers} insert into checkout_ledgers (scope, revision, synced_at, summary, state, country)
        select ${scope}, revision, synced_at, ${own('summary')}, ${own('state')}, country
        from numbers, checkout_ledgers where scope = ${model}`.execute(db);
      // By invoice first, so that a customer's rows lie apart, as rows written over months do.
      await sql`${numbers} insert into checkout_records
        select ${scope}, kind, ${own('id')}, position, ${own('record')}
        from numbers, checkout_records where scope = ${model} order by position, n`.execute(db);
      await sql`${numbers} insert into checkout_jobs (queue, kind, key, data, due_at)
        select queue, kind, '' || n, ${own('data')}, due_at
        from numbers, checkout_jobs where queue = ${sql.lit(`${APP_ID}/PRD`)} and kind = 'refresh' and key = '0'`.execute(
        db,
      );
    });
  }
  if (database.dialect === 'postgres') await database.query((db) => sql`analyze`.execute(db));
}

/** The URL of a new database that holds this many invoices. */
export async function seed(kind: DatabaseKind, invoices: number): Promise<string> {
  const { url, store, database, close } = await freshStore(kind);
  const entries = Array.from({ length: INVOICES_EACH }, (_, index) => entryOf(index, Date.now()));
  await store.update(scopeOf('0'), () => ({ entries, syncedAt: Date.now() }));
  await copyCustomer(database, invoices / INVOICES_EACH);
  await close();
  return url;
}
