import { sql } from 'kysely';
import type { RECORD_IDS } from '../../checkout/ledger/ledger.js';
import type { Migrations } from '../database/migrate.js';

export type RecordKind = keyof typeof RECORD_IDS;

export interface LedgerTables {
  /** One row for each customer, which is what a writer locks. */
  checkout_ledgers: {
    scope: string;
    revision: number;
    synced_at: number;
    summary: string;
    /** A `LedgerState`, as JSON. It and `country` are null until the first commit since release 0.1.0. */
    state: string | null;
    country: string | null;
  };
  /**
   * One row: the highest revision of any erased ledger. New ledgers count on from it, since a running TV
   * ignores a statement with a lower revision than it has seen.
   */
  checkout_first_revision: { revision: number };
  /** Hashes of the invoices that erased ledgers had credited. */
  checkout_erased_credits: { hash: string };
  checkout_records: {
    scope: string;
    kind: RecordKind;
    id: string;
    /** The order in which records of a kind were first written. */
    position: number;
    /** JSON, as text: Postgres's own JSON types refuse an escaped NUL or lone surrogate. */
    record: string;
  };
}

/** SQLite uses a partial index only for a query that repeats its condition, so neither may change. */
export const IS_INVOICE = sql.raw<boolean>("kind = 'entries'");
export const IS_HELD_INVOICE = sql.raw<boolean>(
  `kind = 'entries' and record like '%"heldFor":[%' and record like '%"refunded":false%'`,
);

export const LEDGER_MIGRATIONS: Migrations = {
  async 'ledger-1'(db) {
    await sql`create table checkout_ledgers (
      scope text not null primary key,
      revision bigint not null,
      synced_at double precision not null,
      summary text not null
    )`.execute(db);
    await sql`create table checkout_records (
      scope text not null,
      kind text not null,
      id text not null,
      position integer not null,
      record text not null,
      primary key (scope, kind, id)
    )`.execute(db);
  },
  async 'ledger-2'(db) {
    await sql`alter table checkout_ledgers add column state text`.execute(db);
    await sql`alter table checkout_ledgers add column country text`.execute(db);
    await sql`create table checkout_first_revision (revision bigint not null)`.execute(db);
    await sql`insert into checkout_first_revision values (0)`.execute(db);
    await sql`create table checkout_erased_credits (hash text not null primary key)`.execute(db);
    await sql`create index checkout_invoices on checkout_records (id) where ${IS_INVOICE}`.execute(db);
    await sql`create index checkout_held_invoices on checkout_records (scope, id) where ${IS_HELD_INVOICE}`.execute(
      db,
    );
  },
};
