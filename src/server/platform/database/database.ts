import type { Kysely } from 'kysely';
import { CheckoutError, describe } from '../../../base/error.js';
import { createTurns, retryWhileBusy } from '../waiting.js';
import { type Dialect, type Migrations, migrate } from './migrate.js';

/** A connection or a transaction, handed between parts that each name their own tables with `tablesOf`. */
export type AnyDb = Pick<Kysely<unknown>, 'getExecutor'>;

export function tablesOf<Tables>(db: AnyDb): Kysely<Tables> {
  return db as Kysely<Tables>;
}

/** Each feature names its own tables. The work is run again if SQLite was busy. */
type Work<Tables, Result> = (db: Kysely<Tables>) => Promise<Result>;

/** SQLite or Postgres. A failure rejects with `storage-unavailable`, and a CheckoutError passes through. */
export interface Database {
  dialect: Dialect;
  /** For single statements. */
  query<Tables, Result>(work: Work<Tables, Result>): Promise<Result>;
  /**
   * Resolves once the work is on disk. SQLite shuts out all other writers; Postgres locks the rows written.
   * Give transactions that lock the same row the same `lock` name. They then wait here without a
   * connection, so that one locked row cannot use up the pool.
   */
  transact<Tables, Result>(work: Work<Tables, Result>, lock?: string): Promise<Result>;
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

async function updateSchema(db: Kysely<unknown>, dialect: Dialect, migrations: Migrations): Promise<void> {
  try {
    await retryWhileBusy(() => db.transaction().execute((trx) => migrate(trx, migrations, dialect)));
  } catch (cause) {
    await db.destroy().catch(() => {});
    if (cause instanceof CheckoutError) throw cause;
    const advice = codeOf(cause) === POSTGRES_PERMISSION_DENIED ? RIGHTS_ADVICE : 'Check its URL.';
    const message = `The database cannot be opened: ${describe(cause)}. ${advice}`;
    throw new CheckoutError('storage-unavailable', message, { retryable: true, cause });
  }
}

/** A driver is loaded only for its own kind of URL, since SQLite's is native code that a host may lack. */
async function connect(url: string, dialect: Dialect, migrations: Migrations): Promise<Kysely<unknown>> {
  if (dialect === 'sqlite') {
    const db = (await import('./sqlite.js')).connectSqlite(url);
    await updateSchema(db, dialect, migrations);
    return db;
  }
  const { connectPostgres } = await import('./postgres.js');
  // A migration may take long, and so may the wait for another instance that is running it.
  const patient = connectPostgres(url, { timeouts: false });
  await updateSchema(patient, dialect, migrations);
  await patient.destroy();
  return connectPostgres(url, { timeouts: true });
}

/** Connects, and brings the schema up to date. */
export async function openDatabase(url: string, migrations: Migrations): Promise<Database> {
  const dialect = dialectOf(url);
  const db = await connect(url, dialect, migrations);
  const inTurn = createTurns(unavailable);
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

  function transact<Tables, Result>(work: Work<Tables, Result>, lock?: string): Promise<Result> {
    const run = (): Promise<Result> => query((tables: Kysely<Tables>) => tables.transaction().execute(work));
    return lock === undefined ? run() : inTurn(lock, run);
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
