import type { Database } from '../database/database.js';

/** How many connections jobs may use, however many are due. The rest of the pool is the requests'. */
const WHILE_QUIET = 3;
const WHILE_BUSY = 1;

type Runner = <Result>(work: () => Promise<Result>) => Promise<Result>;

function through(database: Database, run: Runner): Database {
  return {
    ...database,
    query: (work) => run(() => database.query(work)),
    transact: (work, queue) => run(() => database.transact(work, queue)),
  };
}

/** Two ways into one database. Requests never wait here, and jobs take turns and give way to them. */
export function shareDatabase(database: Database): { forRequests: Database; forJobs: Database } {
  const waiting: (() => void)[] = [];
  let requests = 0;
  let jobs = 0;

  function admitJobs(): void {
    while (waiting.length && jobs < (requests ? WHILE_BUSY : WHILE_QUIET)) {
      jobs++;
      // SQLite answers without yielding, so this is where new requests get their chance.
      setImmediate(waiting.shift() as () => void);
    }
  }

  return {
    forRequests: through(database, (work) => {
      requests++;
      return work().finally(() => requests--);
    }),
    forJobs: through(database, async (work) => {
      await new Promise<void>((resolve) => {
        waiting.push(resolve);
        admitJobs();
      });
      return work().finally(() => {
        jobs--;
        admitJobs();
      });
    }),
  };
}
