import type { Kysely } from 'kysely';
import type { CheckoutError } from '../../base/error.js';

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

export interface RunningJob<Data> {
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
  retryAt(job: RunningJob<Data>, now: number): number | undefined;
  /** Whose ID to keep out of the log. */
  customerOf?(data: Data): string;
}

export type JobListener = (kind: string, error?: CheckoutError) => void;

/** Work that is kept in the database, and shared by all instances. Times are by the server's `now`. */
export interface Scheduler {
  /** Adds or replaces a job, as part of the caller's transaction. */
  schedule<Tables>(trx: Kysely<Tables>, job: Job): Promise<void>;
  cancel<Tables>(trx: Kysely<Tables>, name: JobName): Promise<void>;
  /** An instance runs only the kinds that it has a handler for. */
  handle<Data>(kind: string, handler: JobHandler<Data>): void;
  /** Runs jobs as they fall due, until `stop`. */
  start(): void;
  /** Runs what is due now, and resolves once nothing is due or running here. */
  runDue(): Promise<void>;
  /** Cuts off the jobs under way, which stay due, and resolves once nothing more will touch the database. */
  stop(): Promise<void>;
}
