import { keyOf } from '../../platform/database/keys.js';
import type { JobName } from '../../platform/jobs/table.js';
import { type Fact, factOf } from './facts.js';
import { indexPurchase } from './lookups.js';
import type { GalaxyDb, Purchase } from './tables.js';
import { storedEventOf } from './token.js';

/** Purchases that renew or replace one another, with all that Samsung has said of them. */
export interface Chain {
  facts: Fact[];
  purchases: Map<string, Purchase>;
}

/**
 * Shuts out the store's other writers until the transaction ends, and counts it. There is one lock for the
 * store, since any event may turn out to join two chains. It is never held over a call, and comes before a ledger's.
 */
export async function lockStore(trx: GalaxyDb, store: string): Promise<number> {
  const { arrivals } = await trx
    .insertInto('galaxy_stores')
    .values({ store, arrivals: 1 })
    .onConflict((row) =>
      row.column('store').doUpdateSet((eb) => ({ arrivals: eb('galaxy_stores.arrivals', '+', 1) })),
    )
    .returning('arrivals')
    .executeTakeFirstOrThrow();
  return arrivals;
}

/** Reads the chain that a purchase is in. It is empty if there is no such purchase. */
export async function readChain(db: GalaxyDb, store: string, purchaseKey: string): Promise<Chain> {
  const ofStore = db.selectFrom('galaxy_purchases').where('store', '=', store);
  const members = ofStore.where('chain', '=', ofStore.select('chain').where('purchase', '=', purchaseKey));
  // Asked to sort these, SQLite walks all of the store's rows in that order.
  const purchases = await members.select(['purchase', 'record']).execute();
  purchases.sort((a, b) => (a.purchase < b.purchase ? -1 : 1));
  const events = await db
    .selectFrom('galaxy_events')
    .select(['id', 'claims', 'received_at'])
    .where('store', '=', store)
    .where('purchase', 'in', members.select('purchase'))
    .execute();
  return {
    facts: events.flatMap((row) => factOf(storedEventOf(row)) ?? []),
    purchases: new Map(
      purchases
        .map((row): Purchase => JSON.parse(row.record))
        .map((purchase) => [purchase.purchaseId, purchase]),
    ),
  };
}

/** Joins these purchases, and the chains that they are in, into one chain, and reads it. Needs the store's lock. */
export async function joinChain(trx: GalaxyDb, store: string, purchaseIds: string[]): Promise<Chain> {
  const keys = purchaseIds.map(keyOf);
  const chain = keys[0] as string;
  for (const purchaseId of purchaseIds) {
    const purchase: Purchase = { purchaseId, outcome: 'waiting', attempts: 0, turn: 0 };
    const key = keyOf(purchaseId);
    await trx
      .insertInto('galaxy_purchases')
      .values({
        store,
        purchase: key,
        chain: key,
        outcome: purchase.outcome,
        record: JSON.stringify(purchase),
      })
      .onConflict((row) => row.doNothing())
      .execute();
  }
  const ofStore = trx.selectFrom('galaxy_purchases').where('store', '=', store);
  await trx
    .updateTable('galaxy_purchases')
    .set({ chain })
    .where('store', '=', store)
    .where('chain', 'in', ofStore.select('chain').where('purchase', 'in', keys))
    .execute();
  return readChain(trx, store, chain);
}

export async function savePurchase(trx: GalaxyDb, store: string, purchase: Purchase): Promise<void> {
  await trx
    .updateTable('galaxy_purchases')
    .set({ outcome: purchase.outcome, due_at: purchase.dueAt ?? null, record: JSON.stringify(purchase) })
    .where('store', '=', store)
    .where('purchase', '=', keyOf(purchase.purchaseId))
    .execute();
  await indexPurchase(trx, store, purchase);
}

/** It names the package, so that a server for another phone app leaves these jobs alone. */
export function jobKindOf(store: string): string {
  return `galaxy-store/${store.split('/').slice(2).join('/')}`;
}

/** The job that asks Samsung about a purchase. Its data is the purchase's key. */
export function confirmationJob(store: string, purchaseId: string): JobName & { data: string } {
  return { kind: jobKindOf(store), key: purchaseId, data: keyOf(purchaseId) };
}
