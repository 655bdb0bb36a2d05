import { randomUUID } from 'node:crypto';
import { type Kysely, PostgresAdapter, type RawBuilder, sql } from 'kysely';
import { keyOf } from '../database/keys.js';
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
  'scheduler-1': {
    olderCodeCanRun: false,
    run: [
      `create table checkout_jobs (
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
      )`,
      // Each query can use only one index. A backlog comes faster than the statistics that would choose between two.
      'create index checkout_jobs_by_due on checkout_jobs (queue, kind, due_at) where due_at is not null',
      'create index checkout_jobs_given_up on checkout_jobs (queue, kind) where due_at is null',
    ],
  },
};

/** A run renews its lease, so this is only how long the jobs of a killed instance wait. */
export const LEASE_MS = 10_000;

export interface LeasedJob {
  queue: string;
  kind: string;
  /** As the column has it. */
  key: string;
  data: string;
  attempts: number;
  lease: string;
}

/** A kind has at most one job for each key. */
export interface JobName {
  kind: string;
  /** Any text. */
  key: string;
}

export interface Job extends JobName {
  dueAt: number;
  /** Anything that survives JSON. */
  data: unknown;
}

/** No two of them may have the same kind and key. */
export async function saveJobs(db: JobDb, tenant: string, jobs: Job[]): Promise<void> {
  const rows = jobs.map(
    ({ kind, key, data, dueAt }) =>
      sql`(${tenant}, ${kind}, ${keyOf(key)}, ${JSON.stringify(data)}, ${dueAt})`,
  );
  await sql`insert into checkout_jobs (queue, kind, key, data, due_at)
    values ${sql.join(rows)}
    on conflict (queue, kind, key) do update
    set data = excluded.data, due_at = excluded.due_at, attempts = 0, last_error = null, rescheduled = 1`.execute(
    db,
  );
}

export async function deleteJob(db: JobDb, tenant: string, { kind, key }: JobName): Promise<void> {
  await sql`delete from checkout_jobs where queue = ${tenant} and kind = ${kind} and key = ${keyOf(key)}`.execute(
    db,
  );
}

function isDue(tenant: string, kind: string, now: number): RawBuilder<unknown> {
  return sql`queue = ${tenant} and kind = ${kind} and due_at <= ${now} and leased_until <= ${now}`;
}

/** Only reads, so that an idle server takes no lock. */
export async function hasDueJobs(db: JobDb, tenant: string, kind: string, now: number): Promise<boolean> {
  const due = sql`select 1 from checkout_jobs where ${isDue(tenant, kind, now)} order by due_at limit 1`;
  return (await due.execute(db)).rows.length > 0;
}

/** Takes the jobs that have been due longest off every other instance's list. */
export async function leaseJobs(
  db: JobDb,
  tenant: string,
  kind: string,
  limit: number,
  now: number,
): Promise<LeasedJob[]> {
  // SQLite has one writer at a time, and no row locks to skip.
  const locking = db.getExecutor().adapter instanceof PostgresAdapter ? sql`for update skip locked` : sql``;
  const { rows } = await sql<LeasedJob & { due_at: number }>`with due as materialized (
      select key from checkout_jobs where ${isDue(tenant, kind, now)} order by due_at limit ${limit} ${locking}
    )
    update checkout_jobs set lease = ${randomUUID()}, leased_until = ${now + LEASE_MS}, rescheduled = 0
    where queue = ${tenant} and kind = ${kind} and key in (select key from due)
    returning queue, kind, key, data, attempts, lease, due_at`.execute(db);
  return rows.sort((a, b) => a.due_at - b.due_at);
}

function isHeldBy({ queue, kind, key, lease }: LeasedJob): RawBuilder<unknown> {
  return sql`queue = ${queue} and kind = ${kind} and key = ${key} and lease = ${lease}`;
}

export async function renewLease(db: JobDb, job: LeasedJob, now: number): Promise<void> {
  await sql`update checkout_jobs set leased_until = ${now + LEASE_MS} where ${isHeldBy(job)}`.execute(db);
}

export async function releaseJob(db: JobDb, job: LeasedJob): Promise<void> {
  await sql`update checkout_jobs set lease = null, leased_until = 0 where ${isHeldBy(job)}`.execute(db);
}

export async function completeJob(db: JobDb, job: LeasedJob): Promise<void> {
  const removal = sql`delete from checkout_jobs where ${isHeldBy(job)} and rescheduled = 0`;
  if (!(await removal.execute(db)).numAffectedRows) await releaseJob(db, job);
}

export async function failJob(db: JobDb, job: LeasedJob, error: string, retryAt?: number): Promise<void> {
  await sql`update checkout_jobs set due_at = ${retryAt ?? null}, attempts = attempts + 1, last_error = ${JSON.stringify(error)}
    where ${isHeldBy(job)} and rescheduled = 0`.execute(db);
  await releaseJob(db, job);
}
