import { type Kysely, sql } from 'kysely';
import type { Migrations } from '../database/migrate.js';

export interface JobTables {
  checkout_jobs: {
    /** `APP/ZONE`, so that servers which share a database each do their own work. */
    queue: string;
    kind: string;
    key: string;
    /** JSON. */
    data: string;
    /** Null once its handler has given up. */
    due_at: number | null;
    /** Failures since it was last scheduled. */
    attempts: number;
    /** JSON, since Postgres refuses some characters in text. */
    last_error: string | null;
    /** Names the run that holds the job, until `leased_until`. */
    lease: string | null;
    leased_until: number;
    /** 1 if it was scheduled again during that run, whose end must then leave it in place. */
    rescheduled: number;
  };
}

export type JobDb = Kysely<JobTables>;

export const SCHEDULER_MIGRATIONS: Migrations = {
  async 'scheduler-1'(db) {
    await sql`create table checkout_jobs (
      queue text not null,
      kind text not null,
      key text not null,
      data text not null,
      due_at double precision,
      attempts integer not null default 0,
      last_error text,
      lease text,
      leased_until double precision not null default 0,
      rescheduled integer not null default 0,
      primary key (key, kind, queue)
    )`.execute(db);
    // Each query can use only one index. A backlog comes faster than the statistics that would choose between two.
    await sql`create index checkout_jobs_by_due on checkout_jobs (queue, kind, due_at) where due_at is not null`.execute(
      db,
    );
    await sql`create index checkout_jobs_given_up on checkout_jobs (queue, kind) where due_at is null`.execute(
      db,
    );
  },
};
