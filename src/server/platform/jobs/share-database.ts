import { setImmediate } from 'node:timers/promises';
import type { Database } from '../database/database.js';

/** How many connections jobs may use, however many are due. The rest of the pool is the requests'. */
const WHILE_QUIET = 3;
const WHILE_BUSY = 1;
const LONGEST_REST_MS = 100;

type Runner = <Result>(work: () => Promise<Result>) => Promise<Result>;

function through(database: Database, run: Runner): Database {
  return {
    ...database,
    query: (work) => run(() => database.query(work)),
    transact: (work, lock) => run(() => database.transact(work, lock)),
  };
}

/**
 * Two ways into one database. Requests never wait here. Jobs take turns, and while their turns overlap with
 * requests they get one connection for half of the time.
 */
export function shareDatabase(database: Database): { forRequests: Database; forJobs: Database } {
  const waiting: (() => void)[] = [];
  let requestCount = 0;
  let inUse = 0;
  let isBusy = false;

  function admitJobs(): void {
    while (waiting.length && inUse < (isBusy ? WHILE_BUSY : WHILE_QUIET)) {
      inUse++;
      waiting.shift()?.();
    }
  }

  function endTurn(): void {
    inUse--;
    admitJobs();
  }

  async function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((resolve) => {
      waiting.push(resolve);
      admitJobs();
    });
    const [started, countAtStart] = [performance.now(), requestCount];
    // SQLite answers without yielding, so this is where new requests get their chance.
    await setImmediate();
    try {
      return await work();
    } finally {
      isBusy = requestCount !== countAtStart;
      if (isBusy) setTimeout(endTurn, Math.min(performance.now() - started, LONGEST_REST_MS));
      else endTurn();
    }
  }

  return {
    forRequests: through(database, (work) => {
      requestCount++;
      return work();
    }),
    forJobs: through(database, inTurn),
  };
}
