import { randomUUID } from 'node:crypto';
import { PostgresAdapter, type RawBuilder, sql } from 'kysely';
import type { Scope } from '../../checkout/ledger/ledger.js';
import { keyOf } from '../database/key.js';
import type { JobDb } from './tables.js';
import type { Job, JobName } from './types.js';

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

export function queueOf({ appId, zone }: Pick<Scope, 'appId' | 'zone'>): string {
  return `${appId}/${zone}`;
}

export async function saveJob(db: JobDb, queue: string, { kind, key, data, dueAt }: Job): Promise<void> {
  await sql`insert into checkout_jobs (queue, kind, key, data, due_at)
    values (${queue}, ${kind}, ${keyOf(key)}, ${JSON.stringify(data)}, ${dueAt})
    on conflict (queue, kind, key) do update
    set data = excluded.data, due_at = excluded.due_at, attempts = 0, last_error = null, rescheduled = 1`.execute(
    db,
  );
}

export async function deleteJob(db: JobDb, queue: string, { kind, key }: JobName): Promise<void> {
  await sql`delete from checkout_jobs where queue = ${queue} and kind = ${kind} and key = ${keyOf(key)}`.execute(
    db,
  );
}

function isDue(queue: string, kind: string, now: number): RawBuilder<unknown> {
  return sql`queue = ${queue} and kind = ${kind} and due_at <= ${now} and leased_until <= ${now}`;
}

/** Only reads, so that an idle server takes no lock. */
export async function hasDueJobs(db: JobDb, queue: string, kind: string, now: number): Promise<boolean> {
  const due = sql`select 1 from checkout_jobs where ${isDue(queue, kind, now)} order by due_at limit 1`;
  return (await due.execute(db)).rows.length > 0;
}

/** Takes the jobs that have been due longest off every other instance's list. */
export async function leaseJobs(
  db: JobDb,
  queue: string,
  kind: string,
  limit: number,
  now: number,
): Promise<LeasedJob[]> {
  // SQLite has one writer at a time, and no row locks to skip.
  const locking = db.getExecutor().adapter instanceof PostgresAdapter ? sql`for update skip locked` : sql``;
  const { rows } = await sql<LeasedJob & { due_at: number }>`with due as materialized (
      select key from checkout_jobs where ${isDue(queue, kind, now)} order by due_at limit ${limit} ${locking}
    )
    update checkout_jobs set lease = ${randomUUID()}, leased_until = ${now + LEASE_MS}, rescheduled = 0
    where queue = ${queue} and kind = ${kind} and key in (select key from due)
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
