import { type Kysely, sql } from 'kysely';
import type { Migrations } from '../database/migrate.js';
import type { LedgerTables } from '../ledger/tables.js';
import type { GalaxyOutcome } from './types.js';

/** `store` is `APP/ZONE/PACKAGE`, and `purchase` and `chain` are keys made of purchase IDs. */
export interface GalaxyTables extends LedgerTables {
  /** One row for each store, which is what a writer locks. */
  galaxy_stores: { store: string; arrivals: number };
  galaxy_events: {
    store: string;
    id: string;
    arrival: number;
    signed_at: number;
    received_at: number;
    purchase: string | null;
    /** The token's whole payload, as JSON. */
    claims: string;
  };
  galaxy_purchases: {
    store: string;
    purchase: string;
    /** Shared by the purchases that renew or replace one another. */
    chain: string;
    outcome: GalaxyOutcome;
    /** When Samsung is next asked about it. */
    due_at: number | null;
    /** A `Purchase`, as JSON. */
    record: string;
  };
}

export type GalaxyDb = Kysely<GalaxyTables>;

export const GALAXY_STORE_MIGRATIONS: Migrations = {
  async 'galaxy-store-1'(db) {
    await sql`create table galaxy_stores (store text not null primary key, arrivals integer not null)`.execute(
      db,
    );
    await sql`create table galaxy_events (
      store text not null,
      id text not null,
      arrival integer not null,
      signed_at double precision not null,
      received_at double precision not null,
      purchase text,
      claims text not null,
      primary key (store, id)
    )`.execute(db);
    await sql`create table galaxy_purchases (
      store text not null,
      purchase text not null,
      chain text not null,
      outcome text not null,
      due_at double precision,
      record text not null,
      primary key (store, purchase)
    )`.execute(db);
    await sql`create index galaxy_events_by_arrival on galaxy_events (store, arrival)`.execute(db);
    await sql`create index galaxy_events_by_purchase on galaxy_events (store, purchase)`.execute(db);
    await sql`create index galaxy_purchases_by_chain on galaxy_purchases (store, chain)`.execute(db);
    await sql`create index galaxy_purchases_by_due on galaxy_purchases (store, due_at)`.execute(db);
  },
};
