import { setMaxListeners } from 'node:events';
import { toCheckoutError } from '../../base/error.js';
import type { ServerConfig } from '../config.js';
import type { Database } from '../database/database.js';
import { errorFields } from '../http/log-fields.js';
import { deleteJob, hasDueJobs, type LeasedJob, leaseJobs, queueOf, saveJob } from './jobs.js';
import { runJob, writeJobs } from './run-job.js';
import type { JobDb } from './tables.js';
import type { JobHandler, JobListener, Scheduler } from './types.js';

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
  config: Pick<ServerConfig, 'appId' | 'zone' | 'now' | 'logger'>,
  database: Database,
  onJobEnd?: JobListener,
): Scheduler {
  const { now, logger } = config;
  const queue = queueOf(config);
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
    if (!worker.behind && !(await database.query((db: JobDb) => hasDueJobs(db, queue, kind, now()))))
      return 0;
    worker.behind = false;
    const jobs = await writeJobs(database, (db) => leaseJobs(db, queue, kind, free, now()));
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
    async schedule(trx, job) {
      await saveJob(trx as unknown as JobDb, queue, job);
      const worker = workers.get(job.kind);
      if (worker && job.dueAt <= now() + COMMIT_MS) setTimeout(poll, COMMIT_MS, worker).unref();
    },
    cancel: (trx, name) => deleteJob(trx as unknown as JobDb, queue, name),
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
