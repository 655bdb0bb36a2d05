import { setMaxListeners } from 'node:events';
import { toCheckoutError } from '../../base/error.js';
import { keyOf } from '../database/key.js';
import { errorFields } from '../http/log-fields.js';
import { backoff } from '../scheduler/backoff.js';
import type { Services } from '../services.js';
import { readChain } from './chain.js';
import { confirm } from './confirm.js';
import { jobKindOf } from './jobs.js';
import { createSamsung } from './samsung.js';
import type { GalaxyDb } from './tables.js';
import type { GalaxyStoreOptions } from './types.js';
import type { Writer } from './writer.js';

const CALLS_AT_ONCE = 8;

export interface Confirmations {
  /** Confirms these purchases without waiting for their jobs. It never rejects: what fails stays scheduled. */
  confirmNow(purchaseIds: string[]): Promise<unknown>;
  /** Cuts off the calls under way, and resolves once none of `confirmNow` will touch the database. */
  stop(): Promise<void>;
}

/** Asks Samsung about purchases: at once after a notification, and as a scheduled job from then on. */
export function createConfirmations(
  { config, database, scheduler }: Services,
  options: GalaxyStoreOptions,
  writer: Writer,
): Confirmations {
  const { now, logger } = config;
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const underWay = new Set<Promise<void>>();

  function report(cause: unknown): void {
    logger.warn({ errors: [errorFields(toCheckoutError(cause))] }, 'confirmation postponed');
  }

  async function confirmOne(purchaseKey: string, signal: AbortSignal): Promise<void> {
    const chain = await database.query((db: GalaxyDb) => readChain(db, writer.store, purchaseKey));
    const purchase = [...chain.purchases.values()].find(
      ({ purchaseId }) => keyOf(purchaseId) === purchaseKey,
    );
    if (!purchase) return;
    const samsung = createSamsung(options, config.fetch, signal);
    const failure = await confirm({ writer, samsung, now, customerOf: options.customerOf }, purchase, chain);
    if (failure && !signal.aborted) report(failure);
  }

  scheduler.handle<string>(jobKindOf(writer.store), {
    atOnce: () => CALLS_AT_ONCE,
    run: ({ data }, signal) => confirmOne(data, signal),
    // A run fails only when the database does. After a failed call, `confirm` schedules the next.
    retryAt: ({ attempts }, time) => time + backoff(attempts, 2000, 3_600_000),
  });

  function start(purchaseId: string): Promise<void> {
    const confirming: Promise<void> = confirmOne(keyOf(purchaseId), stopping.signal)
      .catch(report)
      .finally(() => underWay.delete(confirming));
    underWay.add(confirming);
    return confirming;
  }

  return {
    confirmNow: (purchaseIds) => Promise.all(purchaseIds.map(start)),
    async stop() {
      stopping.abort();
      await Promise.all(underWay);
    },
  };
}
