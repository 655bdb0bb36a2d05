import type { Scope } from '../../../checkout/ledger/ledger.js';
import { tenantKey } from '../../platform/database/keys.js';
import type { Job } from '../../platform/jobs/table.js';
import { scopeColumn } from '../ledger/tables.js';
import { batchesOf, type Commit } from '../ledger/update.js';
import type { EventDb } from './tables.js';
import type { CheckoutEvent, EventReceiver, StoredEvent, UnsentEvent } from './types.js';

const RECEIVERS: EventReceiver[] = ['webhook', 'on-event'];

/** The events of one commit all have the same `access`, which can be long. Only the last is stored with it. */
type SavedEvent = CheckoutEvent & { accessIn?: string };

/** The data of a job that sends an event. */
export interface Delivery {
  id: string;
  customerId: string;
  /** When its three days began. */
  since: number;
}

export interface EventFilter {
  scope?: Scope;
  id?: string;
  status?: UnsentEvent['status'];
  limit?: number;
  offset?: number;
}

export async function addReceiver(trx: EventDb, tenant: string, receiver: EventReceiver): Promise<void> {
  await trx
    .insertInto('checkout_receivers')
    .values({ queue: tenant, receiver })
    .onConflict((row) => row.doNothing())
    .execute();
}

export async function receiversOf(db: EventDb, tenant: string): Promise<EventReceiver[]> {
  const rows = await db
    .selectFrom('checkout_receivers')
    .select('receiver')
    .where('queue', '=', tenant)
    .execute();
  return rows.map(({ receiver }) => receiver);
}

export function deliveryJob(
  to: EventReceiver,
  { id, data: { customerId } }: CheckoutEvent,
  dueAt: number,
): Job {
  const data: Delivery = { id, customerId, since: dueAt };
  return { kind: to, key: id, dueAt, data };
}

export async function saveEvents(
  trx: EventDb,
  { scope, at, jobs }: Commit,
  events: CheckoutEvent[],
): Promise<void> {
  const queue = tenantKey(scope);
  const last = events.at(-1);
  const rows = events.map((event) => {
    const { id, data } = event;
    const saved: SavedEvent =
      event === last ? event : { ...event, data: { ...data, access: {} }, accessIn: last?.id };
    return { id, queue, scope: scopeColumn(scope), sequence: data.sequence, event: JSON.stringify(saved) };
  });
  for (const batch of batchesOf(rows)) await trx.insertInto('checkout_events').values(batch).execute();

  for (const to of await receiversOf(trx, queue)) {
    // All are due, and jobs start in the order of their times.
    for (const [index, event] of events.entries())
      jobs.push(deliveryJob(to, event, at - 1 + (index + 1) / events.length));
  }
}

async function savedEvent(db: EventDb, id: string): Promise<SavedEvent | undefined> {
  const row = await db.selectFrom('checkout_events').select('event').where('id', '=', id).executeTakeFirst();
  return row && JSON.parse(row.event);
}

/** `known` has the events that need not be read again. */
async function withAccess(
  db: EventDb,
  { accessIn, ...event }: SavedEvent,
  known: Map<string, SavedEvent | undefined>,
): Promise<CheckoutEvent> {
  if (!accessIn) return event;
  if (!known.has(accessIn)) known.set(accessIn, await savedEvent(db, accessIn));
  return { ...event, data: { ...event.data, access: known.get(accessIn)?.data.access ?? {} } };
}

/** It gives nothing for an event that has been erased, also if that happens between its two reads. */
export async function readEvent(db: EventDb, id: string): Promise<CheckoutEvent | undefined> {
  const saved = await savedEvent(db, id);
  const holder = saved?.accessIn ? await savedEvent(db, saved.accessIn) : saved;
  return saved && holder && withAccess(db, saved, new Map([[holder.id, holder]]));
}

function deliveryJobs(db: EventDb, tenant: string) {
  return db.selectFrom('checkout_jobs').where('queue', '=', tenant).where('kind', 'in', RECEIVERS);
}

async function addUnsent(db: EventDb, tenant: string, events: StoredEvent[]): Promise<void> {
  const byId = new Map(events.map((event) => [event.id, event]));
  const jobs = await deliveryJobs(db, tenant)
    .select(['kind', 'key', 'due_at', 'attempts', 'last_error'])
    .where('key', 'in', [...byId.keys()])
    .execute();
  for (const { kind, key, due_at, attempts, last_error } of jobs) {
    byId.get(key)?.unsent.push({
      to: kind as EventReceiver,
      status: due_at === null ? 'failed' : 'pending',
      attempts,
      error: last_error ? JSON.parse(last_error) : undefined,
    });
  }
}

/** The newest first. */
export async function listEvents(db: EventDb, tenant: string, filter: EventFilter): Promise<StoredEvent[]> {
  const { scope, id, status, limit, offset = 0 } = filter;
  let query = db.selectFrom('checkout_events').select('event').orderBy('sequence', 'desc').orderBy('id');
  query = scope ? query.where('scope', '=', scopeColumn(scope)) : query.where('queue', '=', tenant);
  if (id !== undefined) query = query.where('id', '=', id);
  if (status) {
    const jobs = deliveryJobs(db, tenant).where('due_at', status === 'failed' ? 'is' : 'is not', null);
    query = query.where('id', 'in', jobs.select('key'));
  }
  if (limit !== undefined) query = query.limit(limit).offset(offset);

  const saved = (await query.execute()).map(({ event }): SavedEvent => JSON.parse(event));
  const known = new Map(saved.map((event) => [event.id, event]));
  const events: StoredEvent[] = [];
  for (const event of saved) events.push({ ...(await withAccess(db, event, known)), unsent: [] });
  for (const batch of batchesOf(events)) await addUnsent(db, tenant, batch);
  return events;
}

export async function deleteEvents(trx: EventDb, scope: Scope): Promise<void> {
  const ids = trx.selectFrom('checkout_events').select('id').where('scope', '=', scopeColumn(scope));
  await trx
    .deleteFrom('checkout_jobs')
    .where('queue', '=', tenantKey(scope))
    .where('kind', 'in', RECEIVERS)
    .where('key', 'in', ids)
    .execute();
  await trx.deleteFrom('checkout_events').where('scope', '=', scopeColumn(scope)).execute();
}
