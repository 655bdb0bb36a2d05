import { type Kysely, sql } from 'kysely';
import { CheckoutError } from '../../base/error.js';

export type Dialect = 'sqlite' | 'postgres';

/** Steps by name, oldest first. One that has been released is never changed or renamed. */
export type Migrations = Record<string, (db: Kysely<unknown>, dialect: Dialect) => Promise<unknown>>;

/** Any number will do, so long as every release uses the same. */
const POSTGRES_LOCK = 7_420_190_100;

/** Postgres asks for the right to create tables even of `create table if not exists`, so it looks first. */
async function finishedSteps(trx: Kysely<unknown>, dialect: Dialect): Promise<string[]> {
  const lookUp =
    dialect === 'postgres'
      ? sql`select 1 where to_regclass('checkout_migrations') is not null`
      : sql`select 1 from sqlite_master where name = 'checkout_migrations'`;
  if (!(await lookUp.execute(trx)).rows.length) return [];
  const { rows } = await sql<{ name: string }>`select name from checkout_migrations`.execute(trx);
  return rows.map((row) => row.name);
}

/**
 * Runs the missing steps, inside the caller's transaction. Kysely's own migrator takes no lock on SQLite,
 * where two instances may start together too.
 */
export async function migrate(trx: Kysely<unknown>, migrations: Migrations, dialect: Dialect): Promise<void> {
  if (dialect === 'postgres') await sql`select pg_advisory_xact_lock(${sql.lit(POSTGRES_LOCK)})`.execute(trx);
  const done = await finishedSteps(trx, dialect);

  const unknown = done.find((name) => !Object.hasOwn(migrations, name));
  if (unknown !== undefined) {
    throw new CheckoutError(
      'storage-newer',
      `The database was migrated by a newer tizen-checkout (step "${unknown}"), and was left as it is. Run that version.`,
    );
  }
  if (!done.length)
    await sql`create table if not exists checkout_migrations (name text primary key)`.execute(trx);
  for (const [name, step] of Object.entries(migrations)) {
    if (done.includes(name)) continue;
    await step(trx, dialect);
    await sql`insert into checkout_migrations (name) values (${name})`.execute(trx);
  }
}
