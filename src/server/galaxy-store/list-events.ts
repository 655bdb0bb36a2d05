import { sql } from 'kysely';
import { keyOf } from '../database/key.js';
import { pageOf } from '../database/page.js';
import type { Purchase } from './chain.js';
import type { GalaxyDb } from './tables.js';
import { storedEventOf } from './token.js';
import type { GalaxyEventFilter, StoredGalaxyEvent } from './types.js';

/** A store's events in the order of their arrival, each with what came of it. */
export async function listEvents(
  db: GalaxyDb,
  store: string,
  filter: GalaxyEventFilter,
): Promise<StoredGalaxyEvent[]> {
  const { outcome, purchaseId } = filter;
  const { limit, offset } = pageOf(filter);
  let query = db
    .selectFrom('galaxy_events as event')
    .leftJoin('galaxy_purchases as bought', (join) =>
      join.onRef('bought.store', '=', 'event.store').onRef('bought.purchase', '=', 'event.purchase'),
    )
    .select(['id', 'claims', 'received_at', 'record'])
    .where('event.store', '=', store);
  if (outcome) query = query.where(sql`coalesce(outcome, 'recorded')`, '=', outcome);
  if (purchaseId) query = query.where('event.purchase', '=', keyOf(purchaseId));
  const rows = await query.orderBy('arrival').limit(limit).offset(offset).execute();
  return rows.map((row) => {
    const purchase: Purchase | undefined = row.record ? JSON.parse(row.record) : undefined;
    return {
      ...storedEventOf(row),
      receivedAt: row.received_at,
      outcome: purchase?.outcome ?? 'recorded',
      purchaseId: purchase?.purchaseId,
      customerId: purchase?.heldBy,
    };
  });
}
