import type { Kysely } from 'kysely';
import { CheckoutError, describe } from '../../dpi/error.js';
import { migrate } from './migrate.js';
import { MIGRATIONS } from './migrations.js';
import { connectPostgres } from './postgres.js';
import { connectSqlite, retryWhileBusy } from './sqlite.js';

/** Each feature names its own tables, and its work is run again if SQLite was busy. */
type Access = <Tables, Result>(work: (db: Kysely<Tables>) => Promise<Result>) => Promise<Result>;

/** SQLite or Postgres. A failure rejects with `storage-unavailable`, and a CheckoutError passes through. */
export interface Database {
  /** For single statements. */
  query: Access;
  /** Resolves once the work is on disk. SQLite shuts out all other writers; Postgres locks the rows written. */
  transact: Access;
  close(): Promise<void>;
}

const POSTGRES_URL = /^postgres(ql)?:\/\//i;

function unavailable(cause: unknown): CheckoutError {
  if (cause instanceof CheckoutError) return cause;
  // Viewers' TVs get the message, so the driver's words stay in the cause.
  return new CheckoutError('storage-unavailable', "The server's database is unavailable. Try again later.", {
    retryable: true,
    cause,
  });
}

function connect(url: string): Kysely<unknown> {
  if (POSTGRES_URL.test(url)) return connectPostgres(url);
  if (/^file:./.test(url)) return connectSqlite(url);
  throw new CheckoutError('invalid-settings', 'The database URL must be file:PATH or postgres://….');
}

/** Connects, and brings the schema up to date. */
export async function openDatabase(url: string): Promise<Database> {
  const db = connect(url);
  const query: Access = <Tables, Result>(work: (db: Kysely<Tables>) => Promise<Result>) =>
    retryWhileBusy(() => work(db as Kysely<Tables>)).catch((cause) => Promise.reject(unavailable(cause)));
  const transact: Access = <Tables, Result>(work: (db: Kysely<Tables>) => Promise<Result>) =>
    query((tables: Kysely<Tables>) => tables.transaction().execute(work));

  try {
    await transact((trx) => migrate(trx, MIGRATIONS, POSTGRES_URL.test(url)));
  } catch (error) {
    await db.destroy().catch(() => {});
    const { code, cause } = error as CheckoutError;
    if (code !== 'storage-unavailable') throw error;
    throw new CheckoutError(code, `The database cannot be opened: ${describe(cause)}. Check its URL.`, {
      retryable: true,
      cause,
    });
  }
  return { query, transact, close: () => db.destroy() };
}
