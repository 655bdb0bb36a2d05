import { sql } from 'kysely';
import { isName } from '../../checkout/ledger/balances.js';
import { CheckoutError } from '../../dpi/error.js';
import type { Fields } from '../../dpi/fields.js';
import { keyOf } from '../database/key.js';
import type { Books } from './books.js';
import type { Purchase } from './chain.js';
import { factOf } from './facts.js';
import type { GalaxyDb } from './tables.js';
import { eventOf } from './token.js';
import type { GalaxyEvent, GalaxyEventFilter, StoredGalaxyEvent } from './types.js';

const DEFAULT_LIMIT = 100;

export interface Arrival {
  /** Absent for a repeat. */
  event?: GalaxyEvent;
  /** The purchases that Samsung must now be asked about. */
  due: string[];
}

function findEvent(
  db: GalaxyDb,
  store: string,
  id: string,
): Promise<{ claims: string; signed_at: number } | undefined> {
  return db
    .selectFrom('galaxy_events')
    .select(['claims', 'signed_at'])
    .where('store', '=', store)
    .where('id', '=', keyOf(id))
    .executeTakeFirst();
}

/** Stores an event, what follows from it and the calls that it needs, in one commit. */
export function storeEvent({ store, write }: Books, claims: Fields, now: number): Promise<Arrival> {
  const event = eventOf(claims, now);
  const fact = factOf(event);
  return write(async ({ trx, arrival, revise }) => {
    const known = await findEvent(trx, store, event.id);
    // Of an event that was signed twice, the earlier signing is kept, whichever came first.
    const isRepeat = known && known.signed_at <= event.signedAt;
    // A renewal that fails again, after a resubscription, reads as a repeat. The status call can tell.
    const mayBeNews = known && known.signed_at < event.signedAt && event.name === 'ARS_IN_GRACE_PERIOD';
    if (isRepeat && !mayBeNews) return { due: [] };
    const signed = { signed_at: event.signedAt, claims: JSON.stringify(claims) };
    const purchase = fact ? keyOf(fact.purchaseId) : null;
    if (!isRepeat) {
      await trx
        .insertInto('galaxy_events')
        .values({ store, id: event.id, arrival, received_at: now, purchase, ...signed })
        .onConflict((row) => row.columns(['store', 'id']).doUpdateSet(signed))
        .execute();
    }

    const due: string[] = [];
    if (fact) {
      const ids = [fact.purchaseId, fact.replacesId, fact.paymentId].flatMap((id) => id ?? []);
      await revise(ids, ({ facts, purchases }) => {
        for (const purchase of purchases.values()) {
          const { purchaseId } = purchase;
          const about = facts.filter((one) => one.purchaseId === purchaseId);
          // A replaced purchase is looked up too, as its receipt may be all that names the customer.
          if (!about.length && purchaseId !== fact.replacesId) continue;
          const startsSubscription = about.some(({ name }) => name.startsWith('ARS_'));
          Object.assign(purchase, { startsSubscription, dueAt: now, attempts: 0, turn: purchase.turn + 1 });
          due.push(purchaseId);
        }
      });
    }
    return { event: known ? undefined : event, due };
  });
}

export async function listEvents(
  db: GalaxyDb,
  store: string,
  { outcome, purchaseId, limit = DEFAULT_LIMIT, offset = 0 }: GalaxyEventFilter,
): Promise<StoredGalaxyEvent[]> {
  if (![limit, offset].every((count) => Number.isSafeInteger(count) && count >= 0)) {
    throw new CheckoutError('invalid-argument', 'limit and offset must be whole numbers of 0 or more.');
  }
  let query = db
    .selectFrom('galaxy_events as event')
    .leftJoin('galaxy_purchases as bought', (join) =>
      join.onRef('bought.store', '=', 'event.store').onRef('bought.purchase', '=', 'event.purchase'),
    )
    .select(['claims', 'received_at', 'record'])
    .where('event.store', '=', store);
  if (outcome) query = query.where(sql`coalesce(outcome, 'recorded')`, '=', outcome);
  if (purchaseId) query = query.where('event.purchase', '=', keyOf(purchaseId));
  const rows = await query.orderBy('arrival').limit(limit).offset(offset).execute();
  return rows.map(({ claims, received_at: receivedAt, record }) => {
    const purchase: Purchase | undefined = record ? JSON.parse(record) : undefined;
    return {
      ...eventOf(JSON.parse(claims), receivedAt),
      receivedAt,
      outcome: purchase?.outcome ?? 'recorded',
      purchaseId: purchase?.purchaseId,
      customerId: purchase?.heldBy,
    };
  });
}

export async function assignCustomer(
  { store, write }: Books,
  eventId: string,
  customerId: string,
): Promise<void> {
  if (!isName(eventId) || !isName(customerId)) {
    const message = "assignCustomer takes an event's ID, and a customer's ID of 1 to 200 characters.";
    throw new CheckoutError('invalid-argument', message);
  }
  await write(async ({ trx, revise }) => {
    const row = await findEvent(trx, store, eventId);
    const fact = row && factOf(eventOf(JSON.parse(row.claims), row.signed_at));
    if (!fact)
      throw new CheckoutError('invalid-argument', `No event about a purchase has the ID ${eventId}.`);
    await revise([fact.purchaseId], ({ purchases }) => {
      for (const purchase of purchases.values()) purchase.assignedTo = customerId;
    });
  });
}
