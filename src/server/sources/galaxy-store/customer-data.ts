import { sql } from 'kysely';
import { asText } from '../../../base/fields.js';
import type { LedgerEntry, Scope } from '../../../checkout/ledger/ledger.js';
import { rememberErased } from '../../core/erased-purchases.js';
import type { Parts, ServerContext } from '../../core/feature.js';
import { isLasting } from '../../core/ledger/move.js';
import { readLedger } from '../../core/ledger/read.js';
import { type AnyDb, tablesOf } from '../../platform/database/database.js';
import { keyOf, tenantKey } from '../../platform/database/keys.js';
import { deleteJob } from '../../platform/jobs/table.js';
import { type Chain, confirmationJob, lockStore, readChain } from './chain.js';
import { findCustomer } from './customer.js';
import { invoiceIdOf } from './derive.js';
import { listEvents } from './events.js';
import { paidUntilOf } from './facts.js';
import { CUSTOMER_FIELDS, lookUp } from './lookups.js';
import type { GalaxyDb, GalaxyTables } from './tables.js';
import type { StoredGalaxyEvent } from './types.js';
import type { Writer } from './writer.js';

// These work on every phone app of a TV app and zone, whether or not the receiver is on.

export async function storesOf(
  db: GalaxyDb,
  { appId, zone }: Pick<Scope, 'appId' | 'zone'>,
): Promise<string[]> {
  const rows = await db.selectFrom('galaxy_stores').select('store').orderBy('store').execute();
  return rows.map(({ store }) => store).filter((store) => store.startsWith(`${appId}/${zone}/`));
}

/** The purchases that are in the customer's ledger, or would be if they were confirmed, with their later payments. */
export async function purchasesOf(db: GalaxyDb, store: string, customerId: string): Promise<string[]> {
  const seen = new Set(['']);
  const found: string[] = [];
  for (const { purchase } of await lookUp(db, store, { kind: 'customer', key: customerId })) {
    if (seen.has(purchase)) continue;
    const chain = await readChain(db, store, purchase);
    for (const id of chain.purchases.keys()) {
      seen.add(keyOf(id));
      if (ownerOf(id, chain) === customerId) found.push(id);
    }
  }
  return found;
}

export function ownerOf(purchaseId: string, chain: Chain): string | undefined {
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
      CUSTOMER_FIELDS.includes(field) && asText(value) === customerId ? undefined : value,
    );
  for (const { purchase, event } of await lookUp(trx, store, { kind: 'customer', key: customerId })) {
    const [table, key, column] = event
      ? (['galaxy_events', 'id', 'claims'] as const)
      : (['galaxy_purchases', 'purchase', 'record'] as const);
    const isIt = sql`store = ${store} and ${sql.ref(key)} = ${event || purchase}`;
    const { rows } = await sql<{
      json: string;
    }>`select ${sql.ref(column)} as json from ${sql.table(table)} where ${isIt}`.execute(trx);
    for (const { json } of rows) {
      await sql`update ${sql.table(table)} set ${sql.ref(column)} = ${without(json)} where ${isIt}`.execute(
        trx,
      );
    }
  }
  await trx
    .deleteFrom('galaxy_lookups')
    .where((eb) => eb.and({ store, kind: 'customer', key: keyOf(customerId) }))
    .execute();
}

export async function lockStores(tables: AnyDb, scope: Scope): Promise<void> {
  const trx = tablesOf<GalaxyTables>(tables);
  for (const store of await storesOf(trx, scope)) await lockStore(trx, store);
}

/** The account that the phone app or `customerOf` named, whatever an operator has chosen since. */
function buyerOf(purchaseId: string, chain: Chain): string | undefined {
  const unassigned = structuredClone(chain);
  for (const purchase of unassigned.purchases.values()) purchase.assignedTo = undefined;
  return findCustomer(purchaseId, unassigned, false)?.customerId;
}

/** A plan or lasting purchase that was moved to an erased customer goes back to its buyer. Coins may be spent. */
export function returnToBuyers(
  { config, ledgers }: ServerContext,
  { store, writeIn }: Writer,
): Parts['onErase'] {
  return async (tables, customerId, by) => {
    const trx = tablesOf<GalaxyTables>(tables);
    for (const purchaseId of await purchasesOf(trx, store, customerId)) {
      const buyer = buyerOf(purchaseId, await readChain(trx, store, keyOf(purchaseId)));
      if (!buyer || buyer === customerId) continue;
      const entryOf = async (id: string): Promise<LedgerEntry | undefined> =>
        (await readLedger(trx, ledgers.scopeOf(id)))?.ledger.entries.get(invoiceIdOf(purchaseId));
      const entry = await entryOf(customerId);
      if (entry && isLasting(entry, config.now()) && (await entryOf(buyer)))
        await writeIn(trx, ({ assign }) => assign(purchaseId, buyer), by);
    }
  };
}

/** Removes a customer's phone purchases, with their events and jobs. It needs the stores' locks. */
export async function eraseGalaxyData(tables: AnyDb, scope: Scope): Promise<void> {
  const trx = tablesOf<GalaxyTables>(tables);
  for (const store of await storesOf(trx, scope)) {
    const purchaseIds = await purchasesOf(trx, store, scope.customerId);
    for (const id of purchaseIds) {
      const { facts, purchases } = await readChain(trx, store, keyOf(id));
      const paidUntil = Math.max(purchases.get(id)?.status?.endsAt ?? 0, ...facts.map(paidUntilOf));
      await rememberErased(trx, { ...scope, source: 'galaxy-store', id }, paidUntil);
    }
    for (const purchaseId of purchaseIds) {
      for (const table of ['galaxy_events', 'galaxy_purchases', 'galaxy_lookups'] as const) {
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
