import { createHash } from 'node:crypto';
import { type Kysely, sql } from 'kysely';
import type { LedgerTables } from '../../core/ledger/tables.js';
import type { Migrations } from '../../platform/database/migrate.js';
import type { Receipt, SubscriptionStatus } from './samsung.js';
import type { GalaxyOutcome } from './types.js';

/** What we keep of one purchase ID, beside the events that name it. */
export interface Purchase {
  purchaseId: string;
  outcome: GalaxyOutcome;
  receipt?: Receipt;
  status?: SubscriptionStatus;
  /** Whether there is a status to ask for. */
  startsSubscription?: boolean;
  /** By the operator. */
  assignedTo?: string;
  /** By the seller's `customerOf`. Null if that named nobody. */
  sellerNamed?: string | null;
  /** The customer whose ledger has it. */
  heldBy?: string;
  /** Its item, while the settings do not name it. */
  unlistedItem?: string;
  /** Its item, where the settings make it one to keep. */
  keptItem?: string;
  /** It was given back before it could be delivered, so nobody need look at it. */
  refunded?: boolean;
  /** By event ID: the last time that Samsung signed a grace period that it had announced before. */
  graceSignedAgain?: Record<string, number>;
  /** When Samsung is next asked about it. */
  dueAt?: number;
  /** Calls to Samsung in a row that settled nothing. */
  attempts: number;
  /** Moves on with each answer and each new event, so that the answer to an overtaken call is dropped. */
  turn: number;
}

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
  galaxy_lookups: {
    store: string;
    kind: 'customer' | 'number' | 'unlisted-item' | 'kept-item' | 'held';
    key: string;
    /** Empty for an event that is about no purchase. */
    purchase: string;
    /** Empty for what the purchase's own record says. */
    event: string;
  };
}

export type GalaxyDb = Kysely<GalaxyTables>;

interface StoredText {
  id: string;
  purchase: string | null;
  json: string;
}

/** The lookups of a row from before there were any. Each item counts as unlisted, so that it is placed once more. */
function firstLookupsOf(json: string): [kind: string, key: string][] {
  const found: [string, string][] = [];
  const record = JSON.parse(json, (field, value) => {
    const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
    const key = JSON.stringify(text).slice(1, -1);
    const fitted = key.length <= 256 ? key : `\\#${createHash('sha256').update(key).digest('hex')}`;
    if (!text || text.length > 200) return value;
    if (/^(obfuscatedAccountId|passThroughParam|assignedTo|sellerNamed|heldBy)$/.test(field))
      found.push(['customer', fitted]);
    if (/(order|purchase)Id$/i.test(field)) found.push(['number', fitted.toLowerCase()]);
    return value;
  });
  if (record.outcome === 'no-customer' || record.outcome === 'refused') found.push(['held', '']);
  if (record.receipt?.itemId && !record.startsSubscription) {
    found.push(['unlisted-item', JSON.stringify(record.receipt.itemId).slice(1, -1).slice(0, 256)]);
  }
  return found;
}

async function fillLookups(db: Kysely<unknown>, store: string): Promise<void> {
  for (const [table, id, json] of [
    ['galaxy_events', 'id', 'claims'],
    ['galaxy_purchases', 'purchase', 'record'],
  ] as const) {
    for (let last: string | undefined = ''; last !== undefined; ) {
      const page: { rows: StoredText[] } =
        await sql<StoredText>`select ${sql.ref(id)} as id, purchase, ${sql.ref(json)} as json
        from ${sql.table(table)} where store = ${store} and ${sql.ref(id)} > ${last} order by 1 limit 200`.execute(
          db,
        );
      const values = page.rows.flatMap((row) =>
        firstLookupsOf(row.json).map(
          ([kind, key]) =>
            sql`(${store}, ${kind}, ${key}, ${row.purchase ?? ''}, ${id === 'id' ? row.id : ''})`,
        ),
      );
      if (values.length)
        await sql`insert into galaxy_lookups values ${sql.join(values)} on conflict do nothing`.execute(db);
      last = page.rows.at(-1)?.id;
    }
  }
}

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

  /** Indexes what is stored, and asks again about beta testers' purchases, which were all taken for tests. */
  'galaxy-store-3': {
    // Older code would store rows that no lookup finds, and that erasure would then miss.
    olderCodeCanRun: false,
    async run(db) {
      await sql`create table galaxy_lookups (
        store text not null,
        kind text not null,
        key text not null,
        purchase text not null,
        event text not null,
        primary key (key, kind, store, purchase, event)
      )`.execute(db);
      await sql`create index galaxy_lookups_by_owner on galaxy_lookups (purchase, event)`.execute(db);
      const { rows } = await sql<{ store: string }>`select store from galaxy_stores`.execute(db);
      const keyAsJson = sql`'"' || replace(replace(purchase, ${'\\'}, ${'\\\\'}), '"', ${'\\"'}) || '"'`;
      for (const { store } of rows) {
        await fillLookups(db, store);
        const [appId, zone, packageName] = store.split('/');
        await sql`insert into checkout_jobs (queue, kind, key, data, due_at)
          select ${`${appId}/${zone}`}, ${`galaxy-store/${packageName}`}, purchase, ${keyAsJson}, 0
          from galaxy_purchases where store = ${store} and outcome = 'test' and record not like '%"test":true%'
          on conflict do nothing`.execute(db);
      }
    },
  },
};
