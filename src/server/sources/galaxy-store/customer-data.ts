import { type RawBuilder, sql } from 'kysely';
import type { Scope } from '../../../checkout/ledger/ledger.js';
import { type AnyDb, tablesOf } from '../../platform/database/database.js';
import { keyOf, tenantKey } from '../../platform/database/keys.js';
import { deleteJob } from '../../platform/jobs/table.js';
import { type Chain, confirmationJob, lockStore, readChain } from './chain.js';
import { findCustomer } from './customer.js';
import { listEvents } from './events.js';
import type { GalaxyDb, GalaxyTables } from './tables.js';
import type { StoredGalaxyEvent } from './types.js';

// These work on every phone app of a TV app and zone, whether or not the receiver is on.

const CUSTOMER_FIELDS = ['obfuscatedAccountId', 'passThroughParam', 'assignedTo', 'sellerNamed'];

async function storesOf(db: GalaxyDb, { appId, zone }: Scope): Promise<string[]> {
  const rows = await db.selectFrom('galaxy_stores').select('store').orderBy('store').execute();
  return rows.map(({ store }) => store).filter((store) => store.startsWith(`${appId}/${zone}/`));
}

/** No column holds the customer, since a purchase may name several. This reads every row of the store. */
function mentions(column: 'record' | 'claims', customerId: string): RawBuilder<boolean> {
  const value = `:${JSON.stringify(customerId)}`.replace(/[!%_]/g, '!$&');
  return sql`${sql.ref(column)} like ${`%${value}%`} escape '!'`;
}

/** The purchases that are in the customer's ledger, or would be if they were confirmed. */
async function purchasesOf(db: GalaxyDb, store: string, customerId: string): Promise<string[]> {
  const rows = await db
    .selectFrom('galaxy_purchases')
    .select('purchase')
    .where('store', '=', store)
    .where(mentions('record', customerId))
    .union(
      db
        .selectFrom('galaxy_events')
        .select(sql<string>`purchase`.as('purchase'))
        .where('store', '=', store)
        .where('purchase', 'is not', null)
        .where(mentions('claims', customerId)),
    )
    .execute();
  const found = new Set<string>();
  for (const { purchase } of rows) {
    const chain = await readChain(db, store, purchase);
    for (const id of chain.purchases.keys()) if (ownerOf(id, chain) === customerId) found.add(id);
  }
  return [...found];
}

function ownerOf(purchaseId: string, chain: Chain): string | undefined {
  // `passThroughParam` may be the ID of somebody else's transaction, so by itself it proves nothing.
  return chain.purchases.get(purchaseId)?.heldBy ?? findCustomer(purchaseId, chain, false)?.customerId;
}

/** Every stored event about a customer's phone purchases, in the order of arrival. */
export async function galaxyEventsOf(tables: AnyDb, scope: Scope): Promise<StoredGalaxyEvent[]> {
  const db = tablesOf<GalaxyTables>(tables);
  const events: StoredGalaxyEvent[] = [];
  for (const store of await storesOf(db, scope)) {
    for (const purchaseId of await purchasesOf(db, store, scope.customerId)) {
      events.push(...(await listEvents(db, store, { purchaseId, limit: Number.MAX_SAFE_INTEGER })));
    }
  }
  return events.sort((a, b) => a.receivedAt - b.receivedAt);
}

/** Takes the customer's ID out of what is kept for others: a purchase that was reassigned, or an unknown event. */
async function removeMentions(trx: GalaxyDb, store: string, customerId: string): Promise<void> {
  const without = (json: string): string =>
    JSON.stringify(JSON.parse(json), (field, value) =>
      value === customerId && CUSTOMER_FIELDS.includes(field) ? undefined : value,
    );
  const places = [
    ['galaxy_purchases', 'purchase', 'record'],
    ['galaxy_events', 'id', 'claims'],
  ] as const;
  for (const [table, key, column] of places) {
    const { rows } = await sql<{
      key: string;
      json: string;
    }>`select ${sql.ref(key)} as key, ${sql.ref(column)} as json
      from ${sql.table(table)} where store = ${store} and ${mentions(column, customerId)}`.execute(trx);
    for (const row of rows) {
      await sql`update ${sql.table(table)} set ${sql.ref(column)} = ${without(row.json)}
        where store = ${store} and ${sql.ref(key)} = ${row.key}`.execute(trx);
    }
  }
}

export async function lockStores(tables: AnyDb, scope: Scope): Promise<void> {
  const trx = tablesOf<GalaxyTables>(tables);
  for (const store of await storesOf(trx, scope)) await lockStore(trx, store);
}

/** Removes a customer's phone purchases, with their events and jobs. It needs the stores' locks. */
export async function eraseGalaxyData(tables: AnyDb, scope: Scope): Promise<void> {
  const trx = tablesOf<GalaxyTables>(tables);
  for (const store of await storesOf(trx, scope)) {
    for (const purchaseId of await purchasesOf(trx, store, scope.customerId)) {
      for (const table of ['galaxy_events', 'galaxy_purchases'] as const) {
        await trx
          .deleteFrom(table)
          .where('store', '=', store)
          .where('purchase', '=', keyOf(purchaseId))
          .execute();
      }
      await deleteJob(tablesOf(tables), tenantKey(scope), confirmationJob(store, purchaseId));
    }
    await removeMentions(trx, store, scope.customerId);
  }
}
