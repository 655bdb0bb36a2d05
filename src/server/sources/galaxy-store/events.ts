import { sql } from 'kysely';
import { CheckoutError } from '../../../base/error.js';
import type { Fields } from '../../../base/fields.js';
import { isName } from '../../../checkout/ledger/balances.js';
import { isPlaceholderId } from '../../../checkout/ledger/customer-id.js';
import type { Call } from '../../core/ledger/update.js';
import { keyOf } from '../../platform/database/keys.js';
import { pageOf } from '../../platform/database/page.js';
import { outdates } from './access.js';
import type { Chain } from './chain.js';
import { type Fact, factOf, withBoundedText } from './facts.js';
import { indexEvent } from './lookups.js';
import type { GalaxyDb, Purchase } from './tables.js';
import { eventOf, storedEventOf } from './token.js';
import type { GalaxyEvent, GalaxyEventFilter, StoredGalaxyEvent } from './types.js';
import type { Writer } from './writer.js';

/** The receiver asks Samsung at once. The job is for when it is killed, so it waits longer than the calls can take. */
const TAKE_OVER_MS = 30_000;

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

/** Schedules a call for each purchase that an event may have changed, and returns their IDs. */
function markDue({ facts, purchases }: Chain, fact: Fact, now: number): string[] {
  const due: string[] = [];
  for (const purchase of purchases.values()) {
    const { purchaseId, status, turn } = purchase;
    const about = facts.filter((one) => one.purchaseId === purchaseId);
    // A replaced purchase is looked up too, as its receipt may be all that names the customer.
    if (!about.length && purchaseId !== fact.replacesId) continue;
    if (status && outdates(fact, status)) status.outdated = true;
    const startsSubscription = about.some(({ name }) => name.startsWith('ARS_'));
    Object.assign(purchase, { startsSubscription, dueAt: now + TAKE_OVER_MS, attempts: 0, turn: turn + 1 });
    due.push(purchaseId);
  }
  return due;
}

/**
 * A renewal that fails again after a resubscription cannot be told from a retry that was signed anew. It is
 * safe to count either: a grace period never outlasts the date that Samsung signed, a payment or a cancellation.
 */
function noteGraceSignedAgain(purchase: Purchase, eventId: string, signedAt: number): void {
  const latest = Math.max(signedAt, purchase.graceSignedAgain?.[eventId] ?? 0);
  purchase.graceSignedAgain = { ...purchase.graceSignedAgain, [eventId]: latest };
}

/** Stores an event, what follows from it and the calls that it needs, in one commit. `by` is set if an operator made it. */
export function storeEvent(
  { store, write, isOfErased }: Writer,
  signedClaims: Fields,
  now: number,
  by?: Call,
): Promise<Arrival> {
  const claims = withBoundedText(signedClaims);
  const event = eventOf(claims, now);
  const fact = factOf(event);
  return write(async ({ trx, arrival, revise }) => {
    if (fact && !by && (await isOfErased(trx, fact))) return { due: [] };
    await by?.audit(trx);
    const known = await findEvent(trx, store, event.id);
    // Of an event that was signed twice, the earlier signing is kept, whichever came first.
    const isRepeat = known && known.signed_at <= event.signedAt;
    const isGraceAgain = known && known.signed_at !== event.signedAt && event.name === 'ARS_IN_GRACE_PERIOD';
    if (isRepeat && !isGraceAgain) return { due: [] };
    const signed = { signed_at: event.signedAt, claims: JSON.stringify(claims) };
    const purchase = fact ? keyOf(fact.purchaseId) : null;
    if (!isRepeat) {
      await trx
        .insertInto('galaxy_events')
        .values({ store, id: event.id, arrival, received_at: now, purchase, ...signed })
        .onConflict((row) => row.columns(['store', 'id']).doUpdateSet(signed))
        .execute();
      await indexEvent(trx, store, { id: event.id, purchase, ...signed });
    }

    let due: string[] = [];
    if (fact) {
      const ids = [fact.purchaseId, fact.replacesId, fact.paymentId].flatMap((id) => id ?? []);
      await revise(ids, (chain) => {
        if (isGraceAgain) {
          const signedAt = Math.max(known.signed_at, event.signedAt);
          noteGraceSignedAgain(chain.purchases.get(fact.purchaseId) as Purchase, event.id, signedAt);
        }
        due = markDue(chain, fact, now);
      });
    }
    return { event: known ? undefined : event, due };
  }, by);
}

export async function assignCustomer(
  { store, write }: Writer,
  eventId: string,
  customerId: string,
  call?: Call,
): Promise<void> {
  if (!isName(eventId) || !isName(customerId) || isPlaceholderId(customerId)) {
    const message = "assignCustomer takes an event's ID, and a customer's ID of 1 to 200 characters.";
    throw new CheckoutError('invalid-argument', message);
  }
  await write(async ({ trx, assign }) => {
    const row = await findEvent(trx, store, eventId);
    const fact = row && factOf(eventOf(JSON.parse(row.claims), row.signed_at));
    if (!fact)
      throw new CheckoutError('invalid-argument', `No event about a purchase has the ID ${eventId}.`);
    await assign(fact.purchaseId, customerId);
  }, call);
}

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
  // The sum keeps the index of arrivals from being used to look for one purchase's few events.
  const order = purchaseId ? sql`arrival + 0` : sql`arrival`;
  const rows = await query.orderBy(order).limit(limit).offset(offset).execute();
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
