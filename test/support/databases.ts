import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { findPostgres } from '../../scripts/postgres.mjs';
import { createLedgers } from '../../src/server/core/ledger/ledgers.js';
import { openDatabase } from '../../src/server/platform/database/database.js';
import { MIGRATIONS } from '../../src/server/server.js';
import { tempDir } from './temp-dir.js';

export type DatabaseKind = 'sqlite' | 'postgres';
/** In CI a missing Postgres fails its tests. Elsewhere they are skipped, and `npm test` warns of it. */
export const HAS_POSTGRES = Boolean(process.env.CI || findPostgres());
export const DATABASE_KINDS: DatabaseKind[] = HAS_POSTGRES ? ['sqlite', 'postgres'] : ['sqlite'];

let cluster: Promise<string> | undefined;
let made = 0;

/** One Postgres for this process, started when first needed. It ends when this process does. */
async function startPostgres(): Promise<string> {
  const script = fileURLToPath(new URL('postgres-process.mjs', import.meta.url));
  const child = spawn(process.execPath, [script]);
  let complaints = '';
  child.stderr.on('data', (text) => {
    complaints += text;
  });
  const [url] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    once(child, 'close').then(() => Promise.reject(new Error(`Postgres did not start: ${complaints}`))),
  ]);
  for (const handle of [child, child.stdin, child.stdout, child.stderr]) handle.unref();
  return url;
}

async function administer(...statements: string[]): Promise<string> {
  cluster ??= startPostgres();
  const client = new pg.Client(`${await cluster}/postgres`);
  await client.connect();
  for (const statement of statements) await client.query(statement);
  await client.end();
  return cluster;
}

/** The `DATABASE_URL` of a new, empty database. */
export async function freshDatabaseUrl(kind: DatabaseKind): Promise<string> {
  if (kind === 'sqlite') return `file:${join(tempDir(), 'checkout.db')}`;
  const name = `test_${++made}`;
  return `${await administer(`create database ${name}`)}/${name}`;
}

/** One more connection to a database, as another instance would have. */
export async function openStore(url: string) {
  const database = await openDatabase(url, MIGRATIONS);
  const config = { appId: '', zone: 'PRD', now: Date.now, products: {} } as const;
  const ledgers = createLedgers(config, { forRequests: database, forJobs: database }, []);
  return { url, database, store: ledgers.forEngine({}), close: database.close };
}

/** A new, migrated database and its LedgerStore. Call `close` when done. */
export async function freshStore(kind: DatabaseKind) {
  return openStore(await freshDatabaseUrl(kind));
}

/** Cuts every connection to a Postgres database and refuses new ones. Resolves to the way to end the outage. */
export async function cutOffPostgres(url: string) {
  const name = new URL(url).pathname.slice(1);
  await administer(
    `alter database ${name} allow_connections false`,
    `select pg_terminate_backend(pid, 10000) from pg_stat_activity where datname = '${name}'`,
  );
  return () => administer(`alter database ${name} allow_connections true`);
}
