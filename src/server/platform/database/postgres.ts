import {
  CompiledQuery,
  type DatabaseConnection,
  type Driver,
  Kysely,
  PostgresDialect,
  type PostgresDialectConfig,
  PostgresDriver,
  type PostgresPoolClient,
} from 'kysely';
import pg from 'pg';

const POOL_SIZE = 10;
/** Both are shorter than a TV's wait, so that it hears 503 rather than nothing. */
const CONNECT_TIMEOUT_MS = 8000;
const QUERY_TIMEOUT_MS = 10_000;
/** A customer's row is locked for milliseconds, so a longer wait means that its holder is stuck. */
const LOCK_TIMEOUT_MS = 3000;
/** Shorter than our own wait, so that Postgres stops the work and does not merely lose its listener. */
const STATEMENT_TIMEOUT_MS = 8000;

/** Set for each transaction, since a pooler refuses or forgets a connection's settings. */
const BEGIN = [
  'begin isolation level read committed',
  // An instance that vanishes must not keep a customer locked.
  `set local idle_in_transaction_session_timeout = ${QUERY_TIMEOUT_MS}`,
  // DPI is told of a delivery once it is committed, so a commit must be on disk.
  "select set_config('synchronous_commit', 'on', true) where current_setting('synchronous_commit') = 'off'",
];
const TIMEOUTS = [
  `set local lock_timeout = ${LOCK_TIMEOUT_MS}`,
  `set local statement_timeout = ${STATEMENT_TIMEOUT_MS}`,
];

class DurableDriver extends PostgresDriver {
  constructor(
    config: PostgresDialectConfig,
    private readonly begin: string,
  ) {
    super(config);
  }

  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw(this.begin));
  }
}

/** After a failure or a timeout a connection may be inside a transaction, so it is closed, which undoes that. */
async function borrow(pool: pg.Pool): Promise<PostgresPoolClient> {
  const client = await pool.connect();
  let broken: Error | undefined;
  // Named statements would save Postgres its planning, but many poolers refuse them.
  async function query(text: string, values: unknown[]): Promise<pg.QueryResult> {
    if (broken) throw broken;
    try {
      return await client.query(text, values);
    } catch (error) {
      broken = error as Error;
      throw error;
    }
  }
  return { query, release: () => client.release(broken) } as unknown as PostgresPoolClient;
}

export function connectPostgres(
  connectionString: string,
  { timeouts }: { timeouts: boolean },
): Kysely<unknown> {
  const pool = new pg.Pool({
    connectionString,
    max: POOL_SIZE,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: timeouts ? QUERY_TIMEOUT_MS : undefined,
    keepAlive: true,
  });
  // A lost connection fails the query that meets it. Unheard, its event would also end the process.
  const ignore = (): void => {};
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));

  const config = { pool: { connect: () => borrow(pool), end: () => pool.end() } };
  const begin = [...BEGIN, ...(timeouts ? TIMEOUTS : [])].join('; ');
  const createDriver = (): Driver => new DurableDriver(config, begin);
  return new Kysely({ dialect: Object.assign(new PostgresDialect(config), { createDriver }) });
}
