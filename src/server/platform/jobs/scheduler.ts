import { setMaxListeners } from 'node:events';
import { type CheckoutError, toCheckoutError } from '../../../base/error.js';
import type { PlatformConfig } from '../config.js';
import { type AnyDb, type Database, tablesOf } from '../database/database.js';
import { tenantKey } from '../database/keys.js';
import { errorFields, type ServerLogger } from '../log/fields.js';
import { backoff } from '../waiting.js';
import {
  completeJob,
  deleteJob,
  failJob,
  hasDueJobs,
  type Job,
  type JobDb,
  type JobName,
  LEASE_MS,
  type LeasedJob,
  leaseJobs,
  releaseJob,
  renewLease,
  saveJobs,
} from './table.js';

interface RunningJob<Data> {
  data: Data;
  /** How many runs have failed since it was scheduled. */
  attempts: number;
}

export interface JobHandler<Data> {
  /** How many of these jobs this instance may run at this moment. */
  atOnce(): number;
  /**
   * Resolving ends the job, unless it was scheduled again meanwhile. After a kill it is run again, so it
   * must be safe to repeat. `signal` says that the server is closing, which waits for it to settle.
   */
  run(job: RunningJob<Data>, signal: AbortSignal): Promise<void>;
  /** When a job that failed is tried again. With no time, it stays in the table and is not run. */
  retryAt(job: RunningJob<Data>, now: number, error: CheckoutError): number | undefined;
  /** Whose ID to keep out of the log. */
  customerOf?(data: Data): string;
}

/** The usual `retryAt`: after five seconds at first, and never giving up. */
export function retryWithinTheHour({ attempts }: { attempts: number }, now: number): number {
  return now + backoff(attempts, 5000, 3_600_000);
}

export type JobListener = (kind: string, error?: CheckoutError) => void;

/** Work that is kept in the database, and shared by all instances. Times are by the server's `now`. */
export interface Scheduler {
  /** Adds or replaces jobs of one kind, as part of the caller's transaction. */
  schedule(trx: AnyDb, job: Job, ...more: Job[]): Promise<void>;
  cancel(trx: AnyDb, name: JobName): Promise<void>;
  /** An instance runs only the kinds that it has a handler for. */
  handle<Data>(kind: string, handler: JobHandler<Data>): void;
  /** Runs jobs as they fall due, until `stop`. */
  start(): void;
  /** Runs what is due now, and resolves once nothing is due or running here. */
  runDue(): Promise<void>;
  /** Cuts off the jobs under way, which stay due, and resolves once nothing more will touch the database. */
  stop(): Promise<void>;
}

interface JobContext {
  database: Database;
  logger: ServerLogger;
  now(): number;
  signal: AbortSignal;
  onJobEnd?: JobListener;
}

/** For statements that need no transaction around them. SQLite takes its write lock in one all the same. */
function writeJobs<Result>(database: Database, work: (db: JobDb) => Promise<Result>): Promise<Result> {
  return database.dialect === 'sqlite' ? database.transact(work) : database.query(work);
}

/** Runs a leased job and records how it ended. If that cannot be recorded, the lease runs out and it is run again. */
async function runJob(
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
  const retryAt = handler.retryAt(job, now(), error);
  const errors = [errorFields(error, handler.customerOf?.(job.data))];
  const line = { job: leased.kind, attempts: job.attempts + 1, errors };
  if (retryAt === undefined) logger.error(line, 'job given up');
  else logger.warn(line, 'job failed');
  await writeJobs(database, (db) => failJob(db, leased, message, retryAt));
}

const POLL_MS = 1000;
/** Time for the transaction that scheduled a job to commit. If it takes longer, the next poll finds the job. */
const COMMIT_MS = 25;
/** So that an outage of the database does not fill the log. */
const LOG_EVERY_MS = 10_000;

/** One kind of job, as this instance works on it. */
interface Worker {
  kind: string;
  handler: JobHandler<unknown>;
  running: Map<string, Promise<void>>;
  /** The search for jobs that is under way. */
  searching?: Promise<number>;
  /** More jobs are probably due, so a free place is filled without waiting for the next poll. */
  behind: boolean;
}

export function createScheduler(
  config: Pick<PlatformConfig, 'appId' | 'zone' | 'now' | 'logger'>,
  database: Database,
  onJobEnd?: JobListener,
): Scheduler {
  const { now, logger } = config;
  const tenant = tenantKey(config);
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(0, signal);
  const workers = new Map<string, Worker>();
  let polling: NodeJS.Timeout | undefined;
  let loggedAt = -Infinity;

  function report(cause: unknown): void {
    if (performance.now() - loggedAt < LOG_EVERY_MS) return;
    loggedAt = performance.now();
    logger.warn({ errors: [errorFields(toCheckoutError(cause))] }, 'jobs postponed');
  }

  function begin(worker: Worker, job: LeasedJob): void {
    const { handler, running } = worker;
    // A clock that jumps ends a lease early, and the job then waits for its own earlier run.
    const run = Promise.resolve(running.get(job.key))
      .then(() => runJob({ database, logger, now, signal, onJobEnd }, handler, job))
      .catch(report)
      .finally(() => {
        if (running.get(job.key) === run) running.delete(job.key);
        // Waiting for half of the places lets one transaction lease several jobs.
        if (worker.behind && running.size <= handler.atOnce() / 2) poll(worker);
      });
    running.set(job.key, run);
  }

  async function search(worker: Worker): Promise<number> {
    const { kind, handler, running } = worker;
    const free = handler.atOnce() - running.size;
    if (free <= 0 || signal.aborted) return 0;
    if (!worker.behind && !(await database.query((db: JobDb) => hasDueJobs(db, tenant, kind, now()))))
      return 0;
    worker.behind = false;
    const jobs = await writeJobs(database, (db) => leaseJobs(db, tenant, kind, free, now()));
    worker.behind = jobs.length === free;
    for (const job of jobs) begin(worker, job);
    return jobs.length;
  }

  /** Starts due jobs in the free places, and resolves to how many. */
  function fill(worker: Worker): Promise<number> {
    worker.searching ??= search(worker).finally(() => {
      worker.searching = undefined;
    });
    return worker.searching;
  }

  function poll(worker: Worker): void {
    // SQLite answers without yielding, so a long backlog would otherwise shut out requests.
    if (polling) setImmediate(() => fill(worker).catch(report));
  }

  async function untilIdle(): Promise<void> {
    for (const worker of workers.values()) {
      await worker.searching?.catch(() => {});
      await Promise.all(worker.running.values());
    }
  }

  return {
    async schedule(trx, job, ...more) {
      await saveJobs(tablesOf(trx), tenant, [job, ...more]);
      const worker = workers.get(job.kind);
      if (worker && job.dueAt <= now() + COMMIT_MS) setTimeout(poll, COMMIT_MS, worker).unref();
    },
    cancel: (trx, name) => deleteJob(tablesOf(trx), tenant, name),
    handle(kind, handler) {
      workers.set(kind, { kind, handler: handler as JobHandler<unknown>, running: new Map(), behind: false });
    },
    start() {
      polling = setInterval(() => workers.forEach(poll), POLL_MS).unref();
      workers.forEach(poll);
    },
    async runDue() {
      for (;;) {
        await untilIdle();
        const started = await Promise.all([...workers.values()].map(fill));
        if (!started.some(Boolean) && ![...workers.values()].some(({ running }) => running.size)) return;
      }
    },
    async stop() {
      clearInterval(polling);
      polling = undefined;
      stopping.abort();
      await untilIdle();
    },
  };
}
