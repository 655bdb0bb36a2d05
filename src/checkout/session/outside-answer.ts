import { CheckoutError, describe } from '../../base/error.js';
import { withTimeout } from '../../base/timeout.js';
import type { Viewer } from '../engine/ports.js';
import type { LedgerEntry } from '../ledger/ledger.js';
import type { UnknownPlans } from '../ledger/offers.js';
import {
  type OutsideStore,
  outsideEntries,
  readOutsidePlans,
  withRetryHold,
} from '../ledger/outside-plans.js';
import { isEntry } from '../ledger/stored-shapes.js';
import type { SessionPorts } from './ports.js';
import { type SingleFlight, singleFlight } from './single-flight.js';

const FROM_APP: OutsideStore = { source: 'outside', store: 'outsidePlans' };

/** What the seller's `outsidePlans` has said of one viewer. A failure leaves the last answer in place. */
export interface OutsideAnswer {
  entries: LedgerEntry[];
  /** It has answered or failed, or there is an answer from an earlier launch. */
  known: boolean;
  /** When the latest call that has answered or failed began; 0 while the first is awaited. */
  checkedAt: number;
  /** What the latest call left open. */
  unknownPlans: UnknownPlans[];
  problems: CheckoutError[];
  refresh: SingleFlight;
}

function unavailable(cause: unknown): CheckoutError {
  const message = `outsidePlans failed, so no plan or pass is sold until it answers: ${describe(cause)}`;
  return new CheckoutError('outside-plans-unavailable', message, { retryable: true, cause });
}

/** `isCurrent` asks the TV whether this answer's viewer is still the one who is there. */
export function openOutsideAnswer(
  { zone, customerId = '' }: Viewer,
  { outsidePlans, cache, clock }: SessionPorts,
  isCurrent: (answer: OutsideAnswer) => boolean,
  changed: () => void,
): OutsideAnswer {
  const key = `outside-plans:${zone}:${customerId}`;
  const cached = cache.get(key);
  const usable = Array.isArray(cached) && cached.every(isEntry);

  async function ask(): Promise<unknown> {
    try {
      return await withTimeout('It', Promise.resolve(outsidePlans?.()));
    } catch (cause) {
      throw unavailable(cause);
    }
  }

  function accept(list: unknown): void {
    const read = readOutsidePlans(list, 'outsidePlans()');
    const entries = new Map(answer.entries.map((entry) => [entry.invoiceId, entry]));
    for (const entry of outsideEntries(read, FROM_APP, answer.entries, clock.now())) {
      entries.set(entry.invoiceId, withRetryHold(entry, clock.now()));
    }
    answer.entries = Array.from(entries.values()).filter((entry) => !entry.ended);
    answer.problems = read.problems;
    answer.unknownPlans = read.unread;
    cache.set(key, answer.entries);
  }

  async function load(): Promise<void> {
    // The seller's API answers for whoever is signed in, both when it is called and when it has answered.
    if (!isCurrent(answer)) return;
    const startedAt = clock.now();
    try {
      const list = await ask();
      if (isCurrent(answer)) accept(list);
    } catch (cause) {
      const error = cause instanceof CheckoutError ? cause : unavailable(cause);
      answer.problems = [error];
      answer.unknownPlans = [{ error }];
    }
    answer.known = true;
    answer.checkedAt = Math.max(1, Math.min(startedAt, clock.now()));
  }

  const answer: OutsideAnswer = {
    entries: usable ? cached : [],
    known: usable,
    checkedAt: 0,
    unknownPlans: [],
    problems: [],
    refresh: singleFlight(load, changed),
  };
  return answer;
}
