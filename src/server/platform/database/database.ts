import { existsSync } from 'node:fs';
import { type Kysely, NoResultError } from 'kysely';
import { CheckoutError, describe, toCheckoutError } from '../../../base/error.js';
import { createTurns, retryWhileBusy } from '../waiting.js';
import { type Dialect, type Migrations, migrate, requireCurrent } from './migrate.js';
import { dialectOf, sqlitePath } from './url.js';

/** A connection or a transaction, handed between parts that each name their own tables with `tablesOf`. */
export type AnyDb = Pick<Kysely<unknown>, 'getExecutor'>;

export function tablesOf<Tables>(db: AnyDb): Kysely<Tables> {
  return db as Kysely<Tables>;
}

/** Each feature names its own tables. The work is run again if SQLite was busy. */
type Work<Tables, Result> = (db: Kysely<Tables>) => Promise<Result>;

/** SQLite or Postgres. Its failures reject with `storage-unavailable`, and a fault in the work with `unexpected`. */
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

/** No driver reports an outage as one of these. */
const FAULTS_IN_CODE = [TypeError, RangeError, ReferenceError, SyntaxError, NoResultError];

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

/** A driver is loaded only for its own kind of URL, since SQLite's is native code that a host may lack. */
export async function connect(url: string, { timeouts }: { timeouts: boolean }): Promise<Kysely<unknown>> {
  return dialectOf(url) === 'sqlite'
    ? (await import('./sqlite.js')).connectSqlite(sqlitePath(url))
    : (await import('./postgres.js')).connectPostgres(url, { timeouts });
}

export interface OpenOptions {
  /** For a command: refuse a database that is missing or out of date, and change nothing. */
  onlyCurrent?: boolean;
}

/** Resolves to whether the database was new. */
async function prepareSchema(
  url: string,
  migrations: Migrations,
  { onlyCurrent }: OpenOptions,
): Promise<boolean> {
  const dialect = dialectOf(url);
  if (onlyCurrent && dialect === 'sqlite' && !existsSync(sqlitePath(url))) {
    const advice = "Set DATABASE_URL to the server's database, or start the server once to make one.";
    throw new CheckoutError('invalid-settings', `There is no database at ${sqlitePath(url)}. ${advice}`);
  }
  // A migration may take long, and so may the wait for another instance that is running it.
  const db = await connect(url, { timeouts: false });
  try {
    return await retryWhileBusy(() =>
      onlyCurrent
        ? requireCurrent(db, migrations, dialect).then(() => false)
        : db.transaction().execute((trx) => migrate(trx, migrations, dialect)),
    );
  } catch (cause) {
    if (cause instanceof CheckoutError) throw cause;
    const advice = codeOf(cause) === POSTGRES_PERMISSION_DENIED ? RIGHTS_ADVICE : 'Check its URL.';
    const message = `The database cannot be opened: ${describe(cause)}. ${advice}`;
    throw new CheckoutError('storage-unavailable', message, { retryable: true, cause });
  } finally {
    await db.destroy().catch(() => {});
  }
}

/** Connects, and brings the schema up to date. */
export async function openDatabase(
  url: string,
  migrations: Migrations,
  options: OpenOptions = {},
): Promise<Database & { isNew: boolean }> {
  const isNew = await prepareSchema(url, migrations, options);
  const db = await connect(url, { timeouts: true });
  const inTurn = createTurns(unavailable);
  let failure: { error: CheckoutError; at: number } | undefined;

  async function query<Tables, Result>(work: Work<Tables, Result>): Promise<Result> {
    try {
      return await retryWhileBusy(() => work(db as Kysely<Tables>));
    } catch (cause) {
      if (cause instanceof CheckoutError) throw cause;
      if (FAULTS_IN_CODE.some((kind) => cause instanceof kind)) throw toCheckoutError(cause);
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
    dialect: dialectOf(url),
    isNew,
    query,
    transact,
    recentFailure: () =>
      failure && performance.now() - failure.at < REMEMBER_FAILURE_MS ? failure.error : undefined,
    close: () => db.destroy(),
  };
}
