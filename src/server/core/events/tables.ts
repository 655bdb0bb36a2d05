import { type Kysely, sql } from 'kysely';
import type { Migrations } from '../../platform/database/migrate.js';
import type { JobTables } from '../../platform/jobs/table.js';
import type { EventReceiver } from './types.js';

/** Looks for a customer's entitlements that time has ended. */
export const EXPIRY_JOB = 'expiry';

/** An event that is still to be sent has a job, whose kind is the receiver and whose key is the event's ID. */
export interface EventTables extends JobTables {
  /** Kept after sending, as the customer's history. `event` is a `SavedEvent`, as JSON. */
  checkout_events: { id: string; queue: string; scope: string; sequence: number; event: string };
  /** Where any instance sends events, so that those written by the others and by the command go there too. */
  checkout_receivers: { queue: string; receiver: EventReceiver };
  /** The customers who are billed twice for an entitlement. `customer` is their ID, as JSON. */
  checkout_overlaps: { scope: string; queue: string; customer: string; since: number };
  /** A hash of what the products unlocked when a server last started. */
  checkout_grants: { queue: string; hash: string };
}

export type EventDb = Kysely<EventTables>;

/** Entitlements that are running at the upgrade end with an event, though their TV may never call again. */
async function watchExistingLedgers(db: Kysely<unknown>): Promise<void> {
  for (let last: string | undefined = ''; last !== undefined; ) {
    const page: { rows: { scope: string }[] } = await sql<{
      scope: string;
    }>`select scope from checkout_ledgers
      where scope > ${last} and summary like '%"endsAt"%' order by scope limit 1000`.execute(db);
    for (const { scope } of page.rows) {
      const [, tenant, key] = /^([^/]+\/(?:PRD|DEV))\/(?!\\#)(.*)$/s.exec(scope) ?? [];
      if (!tenant) continue;
      await sql`insert into checkout_jobs (queue, kind, key, data, due_at)
        values (${tenant}, 'expiry', ${key}, ${`"${key}"`}, 0)`.execute(db);
    }
    last = page.rows.at(-1)?.scope;
  }
}

export const EVENT_MIGRATIONS: Migrations = {
  'events-1': {
    olderCodeCanRun: false,
    async run(db) {
      await sql`create table checkout_events (
      id text not null primary key,
      queue text not null,
      scope text not null,
      sequence double precision not null,
      event text not null
    )`.execute(db);
      await sql`create index checkout_events_by_customer on checkout_events (scope, sequence)`.execute(db);
      await sql`create index checkout_events_by_time on checkout_events (queue, sequence)`.execute(db);
      await sql`create table checkout_receivers (
      queue text not null,
      receiver text not null,
      primary key (queue, receiver)
    )`.execute(db);
      await watchExistingLedgers(db);
    },
  },
  'events-2': {
    // Older code cannot read an event that shares another's `access`.
    olderCodeCanRun: false,
    run: [
      `create table checkout_overlaps (
        scope text not null primary key,
        queue text not null,
        customer text not null,
        since double precision not null
      )`,
      'create table checkout_grants (queue text not null primary key, hash text not null)',
    ],
  },
};
