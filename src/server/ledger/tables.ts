import { sql } from 'kysely';
import type { RECORD_IDS } from '../../checkout/ledger/ledger.js';
import type { Migrations } from '../database/migrate.js';

export type RecordKind = keyof typeof RECORD_IDS;

export interface LedgerTables {
  /** One row for each customer, which is what a writer locks. */
  checkout_ledgers: { scope: string; revision: number; synced_at: number; summary: string };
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
};
