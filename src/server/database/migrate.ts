import { type Kysely, sql } from 'kysely';
import { CheckoutError } from '../../dpi/error.js';

/** Steps by name, oldest first. One that has been released is never changed or renamed. */
export type Migrations = Record<string, (db: Kysely<unknown>) => Promise<unknown>>;

/** Any number will do, so long as every release uses the same. */
const POSTGRES_LOCK = 7_420_190_100;

/**
 * Runs the missing steps, inside the caller's transaction. Kysely's own migrator takes no lock on SQLite,
 * where two instances may start together too.
 */
export async function migrate(
  trx: Kysely<unknown>,
  migrations: Migrations,
  postgres: boolean,
): Promise<void> {
  if (postgres) await sql`select pg_advisory_xact_lock(${sql.lit(POSTGRES_LOCK)})`.execute(trx);
  await sql`create table if not exists checkout_migrations (name text primary key)`.execute(trx);
  const { rows } = await sql<{ name: string }>`select name from checkout_migrations`.execute(trx);
  const done = rows.map((row) => row.name);

  const unknown = done.find((name) => !Object.hasOwn(migrations, name));
  if (unknown !== undefined) {
    throw new CheckoutError(
      'storage-newer',
      `The database was migrated by a newer tizen-checkout (step "${unknown}"), and was left as it is. Run that version.`,
    );
  }
  for (const [name, step] of Object.entries(migrations)) {
    if (done.includes(name)) continue;
    await step(trx);
    await sql`insert into checkout_migrations (name) values (${name})`.execute(trx);
  }
}
