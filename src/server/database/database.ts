import type { Kysely } from 'kysely';
import { CheckoutError, describe } from '../../base/error.js';
import { type Dialect, migrate } from './migrate.js';
import { MIGRATIONS } from './migrations.js';
import { connectPostgres } from './postgres.js';
import { createQueues } from './queues.js';
import { connectSqlite, retryWhileBusy } from './sqlite.js';

/** Each feature names its own tables. The work is run again if SQLite was busy. */
type Work<Tables, Result> = (db: Kysely<Tables>) => Promise<Result>;

/** SQLite or Postgres. A failure rejects with `storage-unavailable`, and a CheckoutError passes through. */
export interface Database {
  dialect: Dialect;
  /** For single statements. */
  query<Tables, Result>(work: Work<Tables, Result>): Promise<Result>;
  /**
   * Resolves once the work is on disk. SQLite shuts out all other writers; Postgres locks the rows written.
   * Give transactions that lock the same row the same `queue` name. They then wait here without a
   * connection, so that one locked row cannot use up the pool.
   */
  transact<Tables, Result>(work: Work<Tables, Result>, queue?: string): Promise<Result>;
  /** Set for a few seconds after the database refused work for a reason that affects every customer. */
  recentFailure(): CheckoutError | undefined;
  close(): Promise<void>;
}

/** A full, failing or read-only disk, and in Postgres also a standby server or a missing right. */
const AFFECTS_EVERYONE = /^(SQLITE_(FULL|IOERR|READONLY)|53100|58030|25006|42501)/;
const REMEMBER_FAILURE_MS = 5000;

const POSTGRES_PERMISSION_DENIED = '42501';
const RIGHTS_ADVICE =
  "Start the server once as the tables' owner, to create or update them. " +
  'Then grant this role select, insert, update and delete on them all.';

function codeOf(cause: unknown): string {
  return String((cause as { code?: unknown } | undefined)?.code);
}

function unavailable(cause: unknown): CheckoutError {
  // Viewers' TVs get the message, so the driver's words stay in the cause.
  return new CheckoutError('storage-unavailable', "The server's database is unavailable. Try again later.", {
    retryable: true,
    cause,
  });
}

function dialectOf(url: string): Dialect {
  if (/^postgres(ql)?:\/\//i.test(url)) return 'postgres';
  if (/^file:./.test(url)) return 'sqlite';
  throw new CheckoutError('invalid-settings', 'The database URL must be file:PATH or postgres://….');
}

async function updateSchema(db: Kysely<unknown>, dialect: Dialect): Promise<void> {
  try {
    await retryWhileBusy(() => db.transaction().execute((trx) => migrate(trx, MIGRATIONS, dialect)));
  } catch (cause) {
    await db.destroy().catch(() => {});
    if (cause instanceof CheckoutError) throw cause;
    const advice = codeOf(cause) === POSTGRES_PERMISSION_DENIED ? RIGHTS_ADVICE : 'Check its URL.';
    const message = `The database cannot be opened: ${describe(cause)}. ${advice}`;
    throw new CheckoutError('storage-unavailable', message, { retryable: true, cause });
  }
}

async function connect(url: string, dialect: Dialect): Promise<Kysely<unknown>> {
  // A migration may take long, and so may the wait for another instance that is running it.
  const first = dialect === 'sqlite' ? connectSqlite(url) : connectPostgres(url, { timeouts: false });
  await updateSchema(first, dialect);
  if (dialect === 'sqlite') return first;
  await first.destroy();
  return connectPostgres(url, { timeouts: true });
}

/** Connects, and brings the schema up to date. */
export async function openDatabase(url: string): Promise<Database> {
  const dialect = dialectOf(url);
  const db = await connect(url, dialect);
  const inQueue = createQueues(unavailable);
  let failure: { error: CheckoutError; at: number } | undefined;

  async function query<Tables, Result>(work: Work<Tables, Result>): Promise<Result> {
    try {
      return await retryWhileBusy(() => work(db as Kysely<Tables>));
    } catch (cause) {
      if (cause instanceof CheckoutError) throw cause;
      const error = unavailable(cause);
      if (AFFECTS_EVERYONE.test(codeOf(cause))) failure = { error, at: performance.now() };
      throw error;
    }
  }

  function transact<Tables, Result>(work: Work<Tables, Result>, queue?: string): Promise<Result> {
    const run = (): Promise<Result> => query((tables: Kysely<Tables>) => tables.transaction().execute(work));
    return queue === undefined ? run() : inQueue(queue, run);
  }

  return {
    dialect,
    query,
    transact,
    recentFailure: () =>
      failure && performance.now() - failure.at < REMEMBER_FAILURE_MS ? failure.error : undefined,
    close: () => db.destroy(),
  };
}
