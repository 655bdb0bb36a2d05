import { createHash } from 'node:crypto';
import { type Kysely, sql } from 'kysely';
import { CheckoutError, describe } from '../../../base/error.js';
import { connect, openDatabase } from './database.js';
import { type Migrations, migrate } from './migrate.js';
import { describeDatabase, dialectOf, sqlitePath } from './url.js';

type Row = Record<string, unknown>;
type AnyTables = Kysely<Record<string, Row>>;

/** Well under Postgres's limit of 65,535 values in a statement, for our widest table. */
const ROWS_AT_ONCE = 500;
/** Each database keeps its own record of the steps that it has run. */
const STEP_TABLES = ['checkout_migrations', 'checkout_additive_migrations'];
/** The migrations put a row in these, so it says nothing of whether a database has been used. */
const SEEDED_TABLES = [...STEP_TABLES, 'checkout_first_revision'];

export interface CopyReport {
  /** How many rows each table has in both databases. */
  rows: Record<string, number>;
  /** Another program had the source open, and may have written to it since. */
  sourceInUse: boolean;
}

const refuse = (message: string): CheckoutError => new CheckoutError('invalid-argument', message);

/** The count of some rows, and a sum of their hashes, which does not depend on their order. */
class Checksum {
  count = 0;
  sum = 0n;
  add(rows: Row[]): void {
    for (const row of rows) {
      // Postgres gives a bigint as text.
      const cells = Object.keys(row)
        .sort()
        .map((column) => [column, row[column] === null ? null : `${row[column]}`]);
      this.sum += createHash('sha256').update(JSON.stringify(cells)).digest().readBigUInt64BE();
    }
    this.count += rows.length;
  }
}

async function targetTables(target: AnyTables): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`select tablename as name from pg_tables
    where schemaname = current_schema() order by 1`.execute(target);
  return rows.map(({ name }) => name);
}

async function requireEmpty(target: AnyTables): Promise<void> {
  for (const table of await targetTables(target)) {
    if (SEEDED_TABLES.includes(table)) continue;
    // So that a server which is already running on it cannot write between this look and the copy.
    await sql`lock table ${sql.id(table)} in exclusive mode`.execute(target);
    if ((await sql`select 1 from ${sql.id(table)} limit 1`.execute(target)).rows.length) {
      throw refuse(`The target already has data, in ${table}. Nothing was copied. Give an empty database.`);
    }
  }
}

async function copyTable(source: AnyTables, target: AnyTables, table: string): Promise<Checksum> {
  const checksum = new Checksum();
  await target.deleteFrom(table).execute();
  let batch: Row[] = [];
  async function flush(): Promise<void> {
    if (batch.length) await target.insertInto(table).values(batch).execute();
    checksum.add(batch);
    batch = [];
  }
  for await (const row of source.selectFrom(table).selectAll().stream()) {
    if (batch.push(row) === ROWS_AT_ONCE) await flush();
  }
  await flush();
  return checksum;
}

async function readBack(target: AnyTables, table: string): Promise<Checksum> {
  const checksum = new Checksum();
  await sql`declare copied no scroll cursor for select * from ${sql.id(table)}`.execute(target);
  for (;;) {
    const { rows } = await sql<Row>`fetch ${sql.lit(ROWS_AT_ONCE)} from copied`.execute(target);
    if (!rows.length) break;
    checksum.add(rows);
  }
  await sql`close copied`.execute(target);
  return checksum;
}

async function copyAll(
  source: AnyTables,
  target: AnyTables,
  migrations: Migrations,
): Promise<CopyReport['rows']> {
  await requireEmpty(target);
  await migrate(target as Kysely<unknown>, migrations, 'postgres');
  const made = await targetTables(target);
  const rows: CopyReport['rows'] = {};
  const tables = await sql<{ name: string }>`select name from sqlite_master
    where type = 'table' and name not like 'sqlite_%' order by 1`.execute(source);
  for (const { name } of tables.rows.filter(({ name }) => !STEP_TABLES.includes(name))) {
    if (!made.includes(name)) {
      throw refuse(`The source has a table, ${name}, that this version does not know. Nothing was copied.`);
    }
    const [written, read] = [await copyTable(source, target, name), await readBack(target, name)];
    if (written.count !== read.count || written.sum !== read.sum) {
      throw new CheckoutError(
        'storage-damaged',
        `The copy of ${name} differs from the source, and was undone.`,
      );
    }
    rows[name] = read.count;
  }
  return rows;
}

/** Copies a SQLite ledger to an empty Postgres in one transaction, which ends only if every row reads back the same. */
export async function copyDatabase(
  fromUrl: string,
  toUrl: string,
  migrations: Migrations,
): Promise<CopyReport> {
  if (dialectOf(fromUrl) !== 'sqlite')
    throw refuse('DATABASE_URL must name the SQLite file to copy, as file:PATH.');
  if (!/^postgres(ql)?:\/\//i.test(toUrl)) throw refuse('The target must be a Postgres URL: postgres://….');
  const sourceInUse = (await import('./sqlite.js')).isOpenElsewhere(sqlitePath(fromUrl));
  await (await openDatabase(fromUrl, migrations, { onlyCurrent: true })).close();
  const [source, target] = [
    await connect(fromUrl, { timeouts: false }),
    await connect(toUrl, { timeouts: false }),
  ];
  try {
    // The source's transaction shuts out writers, so that all tables are of one moment.
    const rows = await source
      .transaction()
      .execute((from) =>
        target.transaction().execute((to) => copyAll(from as AnyTables, to as AnyTables, migrations)),
      );
    return { rows, sourceInUse };
  } catch (cause) {
    if (cause instanceof CheckoutError) throw cause;
    const message = `Nothing was copied to ${describeDatabase(toUrl)}: ${describe(cause)}.`;
    throw new CheckoutError('storage-unavailable', message, { cause });
  } finally {
    await Promise.allSettled([source.destroy(), target.destroy()]);
  }
}
