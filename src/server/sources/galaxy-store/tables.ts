import { type Kysely, sql } from 'kysely';
import type { LedgerTables } from '../../core/ledger/tables.js';
import type { Migrations } from '../../platform/database/migrate.js';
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
    /** When Samsung is next asked about it, by a job in `checkout_jobs`. */
    due_at: number | null;
    /** A `Purchase`, as JSON. */
    record: string;
  };
}

export type GalaxyDb = Kysely<GalaxyTables>;

export const GALAXY_STORE_MIGRATIONS: Migrations = {
  'galaxy-store-1': {
    olderCodeCanRun: false,
    run: [
      'create table galaxy_stores (store text not null primary key, arrivals integer not null)',
      `create table galaxy_events (
        store text not null,
        id text not null,
        arrival integer not null,
        signed_at double precision not null,
        received_at double precision not null,
        purchase text,
        claims text not null,
        primary key (store, id)
      )`,
      `create table galaxy_purchases (
        store text not null,
        purchase text not null,
        chain text not null,
        outcome text not null,
        due_at double precision,
        record text not null,
        primary key (store, purchase)
      )`,
      'create index galaxy_events_by_arrival on galaxy_events (store, arrival)',
      'create index galaxy_events_by_purchase on galaxy_events (store, purchase)',
      'create index galaxy_purchases_by_chain on galaxy_purchases (store, chain)',
      'create index galaxy_purchases_by_due on galaxy_purchases (store, due_at)',
    ],
  },

  /** Makes a job of each call that is waiting, and asks again about purchases that the first rules may have got wrong. */
  'galaxy-store-2': {
    olderCodeCanRun: false,
    async run(db) {
      await sql`drop index galaxy_purchases_by_due`.execute(db);
      await sql`update galaxy_purchases set due_at = 0 where outcome = 'refused' or (store, purchase) in (
      select store, purchase from galaxy_events
      where claims like '%"ARS_UPDOWNGRADED"%' or claims like '%"ARS_REFUNDED"%'
    )`.execute(db);
      const { rows } = await sql<{ store: string }>`select store from galaxy_stores`.execute(db);
      const keyAsJson = sql`'"' || replace(replace(purchase, ${'\\'}, ${'\\\\'}), '"', ${'\\"'}) || '"'`;
      for (const { store } of rows) {
        const [appId, zone, packageName] = store.split('/');
        await sql`insert into checkout_jobs (queue, kind, key, data, due_at)
        select ${`${appId}/${zone}`}, ${`galaxy-store/${packageName}`}, purchase, ${keyAsJson}, due_at
        from galaxy_purchases where store = ${store} and due_at is not null`.execute(db);
      }
    },
  },
};
