import { type CheckoutError, toCheckoutError } from '../../base/error.js';
import type { Database } from '../database/database.js';
import { errorFields } from '../http/log-fields.js';
import type { ServerLogger } from '../options.js';
import { completeJob, failJob, LEASE_MS, type LeasedJob, releaseJob, renewLease } from './jobs.js';
import type { JobDb } from './tables.js';
import type { JobHandler, JobListener } from './types.js';

export interface JobContext {
  database: Database;
  logger: ServerLogger;
  now(): number;
  signal: AbortSignal;
  onJobEnd?: JobListener;
}

/** For statements that need no transaction around them. SQLite takes its write lock in one all the same. */
export function writeJobs<Result>(database: Database, work: (db: JobDb) => Promise<Result>): Promise<Result> {
  return database.dialect === 'sqlite' ? database.transact(work) : database.query(work);
}

/** Runs a leased job and records how it ended. If that cannot be recorded, the lease runs out and it is run again. */
export async function runJob(
  { database, logger, now, signal, onJobEnd }: JobContext,
  handler: JobHandler<unknown>,
  leased: LeasedJob,
): Promise<void> {
  const job = { data: JSON.parse(leased.data), attempts: leased.attempts };
  let renewal: Promise<unknown> | undefined;
  const renewals = setInterval(() => {
    renewal = writeJobs(database, (db) => renewLease(db, leased, now())).catch(() => {});
  }, LEASE_MS / 4).unref();

  let error: CheckoutError | undefined;
  try {
    await handler.run(job, signal);
  } catch (cause) {
    error = toCheckoutError(cause);
  }
  clearInterval(renewals);
  await renewal;

  if (error && signal.aborted) return writeJobs(database, (db) => releaseJob(db, leased));
  onJobEnd?.(leased.kind, error);
  if (!error) return writeJobs(database, (db) => completeJob(db, leased));

  const { message } = error;
  const retryAt = handler.retryAt(job, now());
  const errors = [errorFields(error, handler.customerOf?.(job.data))];
  const line = { job: leased.kind, attempts: job.attempts + 1, errors };
  if (retryAt === undefined) logger.error(line, 'job given up');
  else logger.warn(line, 'job failed');
  await writeJobs(database, (db) => failJob(db, leased, message, retryAt));
}
