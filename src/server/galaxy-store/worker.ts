import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { toCheckoutError } from '../../dpi/error.js';
import { errorFields } from '../http/log-fields.js';
import type { Services } from '../services.js';
import type { Books } from './books.js';
import type { Purchase } from './chain.js';
import { confirm } from './confirm.js';
import { createSamsung } from './samsung.js';
import type { GalaxyDb } from './tables.js';
import type { GalaxyStoreOptions } from './types.js';

const POLL_MS = 1000;
/** So that an outage of the database does not fill the log. */
const POLL_AFTER_FAILURE_MS = 10_000;
const CALLS_AT_ONCE = 8;

export interface Worker {
  /** Confirms these purchases now. It never rejects: what fails stays due. */
  confirm(purchaseIds: string[]): Promise<unknown>;
  /** Cuts off the calls under way, and resolves once nothing more will touch the database. */
  stop(): Promise<void>;
}

/** Works through what the database says is due, whichever instance or run left it there. */
export function startWorker(
  { config, database }: Services,
  options: GalaxyStoreOptions,
  books: Books,
): Worker {
  const { now, logger } = config;
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(0, signal);
  const samsung = createSamsung(options, config.fetch, signal);
  const underWay = new Set<Promise<boolean>>();

  function report(cause: unknown): void {
    if (!signal.aborted)
      logger.warn({ errors: [errorFields(toCheckoutError(cause))] }, 'confirmation postponed');
  }

  /** Resolves to whether the database took it. */
  async function confirmOne(purchaseId: string): Promise<boolean> {
    try {
      const failure = signal.aborted ? undefined : await confirm(books, samsung, purchaseId, now);
      if (failure) report(failure);
      return true;
    } catch (cause) {
      report(cause);
      return false;
    }
  }

  function confirmAll(purchaseIds: string[]): Promise<boolean[]> {
    const jobs = purchaseIds.map(confirmOne);
    for (const job of jobs) {
      underWay.add(job);
      job.then(() => underWay.delete(job));
    }
    return Promise.all(jobs);
  }

  /** Resolves to how long to rest. */
  async function round(): Promise<number> {
    const rows = await database.query((db: GalaxyDb) =>
      db
        .selectFrom('galaxy_purchases')
        .select('record')
        .where('store', '=', books.store)
        .where('due_at', '<=', now())
        .orderBy('due_at')
        .limit(CALLS_AT_ONCE)
        .execute(),
    );
    const stored = await confirmAll(rows.map(({ record }) => (JSON.parse(record) as Purchase).purchaseId));
    if (stored.includes(false)) return POLL_AFTER_FAILURE_MS;
    return rows.length < CALLS_AT_ONCE ? POLL_MS : 0;
  }

  async function poll(): Promise<void> {
    while (!signal.aborted) {
      const rest = await round().catch((cause) => {
        report(cause);
        return POLL_AFTER_FAILURE_MS;
      });
      await sleep(rest, undefined, { signal, ref: false }).catch(() => {});
    }
  }

  const polling = poll();
  return {
    confirm: confirmAll,
    async stop() {
      stopping.abort();
      await Promise.all([polling, ...underWay]);
    },
  };
}
