import { type Kysely, sql } from 'kysely';
import { CheckoutError } from '../../../base/error.js';

export type Dialect = 'sqlite' | 'postgres';

/** A step holds its own SQL, and calls no code that may change after it is released. */
export interface Migration {
  /**
   * Whether the release before can go on reading and writing once this has run, as it can beside a new table,
   * index or nullable column. If so, an upgrade can be rolled out, and back, one instance at a time.
   */
  olderCodeCanRun: boolean;
  /** Statements that both databases take, or a function for a step that needs more. */
  run: string[] | ((db: Kysely<unknown>, dialect: Dialect) => Promise<unknown>);
}

/** Steps by name, oldest first. One that has been released is never changed or renamed. */
export type Migrations = Record<string, Migration>;

/** Any number will do, so long as every release uses the same. */
const POSTGRES_LOCK = 7_420_190_100;

/** Code refuses a database that has a step in this table which it does not know. */
const BREAKING = 'checkout_migrations';
const ADDITIVE = 'checkout_additive_migrations';

const OWN_MIGRATIONS: Migrations = {
  'migrations-1': {
    olderCodeCanRun: false,
    run: ['create table checkout_additive_migrations (name text primary key)'],
  },
};

/** Postgres asks for the right to create tables even of `create table if not exists`, so it looks first. */
async function stepsIn(trx: Kysely<unknown>, table: string, dialect: Dialect): Promise<string[]> {
  const lookUp =
    dialect === 'postgres'
      ? sql`select 1 where to_regclass(${sql.lit(table)}) is not null`
      : sql`select 1 from sqlite_master where name = ${table}`;
  if (!(await lookUp.execute(trx)).rows.length) return [];
  const { rows } = await sql<{ name: string }>`select name from ${sql.table(table)}`.execute(trx);
  return rows.map((row) => row.name);
}

/** The steps that have not run, and whether none has. It refuses a database that this code cannot run on. */
async function missingSteps(
  db: Kysely<unknown>,
  migrations: Migrations,
  dialect: Dialect,
): Promise<{ missing: [string, Migration][]; isNew: boolean }> {
  const steps = { ...OWN_MIGRATIONS, ...migrations };
  const breaking = await stepsIn(db, BREAKING, dialect);
  const done = [...breaking, ...(await stepsIn(db, ADDITIVE, dialect))];
  const unknown = breaking.find((name) => !Object.hasOwn(steps, name));
  if (unknown !== undefined) {
    throw new CheckoutError(
      'storage-newer',
      `The database was migrated by a newer tizen-checkout (step "${unknown}"), and was left as it is. Run that version.`,
    );
  }
  return { missing: Object.entries(steps).filter(([name]) => !done.includes(name)), isNew: !done.length };
}

/** For a command, which must not change the tables under a running server. */
export async function requireCurrent(
  db: Kysely<unknown>,
  migrations: Migrations,
  dialect: Dialect,
): Promise<void> {
  const { missing, isNew } = await missingSteps(db, migrations, dialect);
  if (!missing.length) return;
  throw new CheckoutError(
    'invalid-settings',
    isNew
      ? 'The database holds no ledger. Check DATABASE_URL, or start the server once to make one.'
      : "The database is from an older tizen-checkout, and was left as it is. Start this version's server to update it, or use the command of the version that runs.",
  );
}

/**
 * Runs the missing steps inside the caller's transaction, and resolves to whether the database was new.
 * Kysely's own migrator takes no lock on SQLite, where two instances may start together too.
 */
export async function migrate(
  trx: Kysely<unknown>,
  migrations: Migrations,
  dialect: Dialect,
): Promise<boolean> {
  if (dialect === 'postgres') await sql`select pg_advisory_xact_lock(${sql.lit(POSTGRES_LOCK)})`.execute(trx);
  const { missing, isNew } = await missingSteps(trx, migrations, dialect);
  if (isNew) await sql`create table if not exists checkout_migrations (name text primary key)`.execute(trx);
  for (const [name, { olderCodeCanRun, run }] of missing) {
    if (Array.isArray(run)) for (const statement of run) await sql.raw(statement).execute(trx);
    else await run(trx, dialect);
    await sql`insert into ${sql.table(olderCodeCanRun ? ADDITIVE : BREAKING)} (name) values (${name})`.execute(
      trx,
    );
  }
  return isNew;
}
