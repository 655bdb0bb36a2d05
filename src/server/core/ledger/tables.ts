import { type Kysely, type RawBuilder, sql } from 'kysely';
import type { RECORD_IDS, Scope } from '../../../checkout/ledger/ledger.js';
import { keyOf, tenantKey } from '../../platform/database/keys.js';
import type { Migrations } from '../../platform/database/migrate.js';

export type LedgerDb = Kysely<LedgerTables>;

export type RecordKind = keyof typeof RECORD_IDS;

export interface LedgerTables {
  /** One row for each customer, which is what a writer locks. */
  checkout_ledgers: {
    scope: string;
    revision: number;
    synced_at: number;
    summary: string;
    /** A `LedgerState`, as JSON. It and `country` may be null in an old ledger. */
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
  /** A hash of each `transfer` that was carried out, by a hash of its `requestId`. */
  checkout_transfer_requests: { request: string; terms: string };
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
  'ledger-1': {
    olderCodeCanRun: false,
    run: [
      `create table checkout_ledgers (
        scope text not null primary key,
        revision bigint not null,
        synced_at double precision not null,
        summary text not null
      )`,
      `create table checkout_records (
        scope text not null,
        kind text not null,
        id text not null,
        position integer not null,
        record text not null,
        primary key (scope, kind, id)
      )`,
    ],
  },
  'ledger-2': {
    olderCodeCanRun: false,
    run: [
      'alter table checkout_ledgers add column state text',
      'alter table checkout_ledgers add column country text',
      'create table checkout_first_revision (revision bigint not null)',
      'insert into checkout_first_revision values (0)',
      'create table checkout_erased_credits (hash text not null primary key)',
      `create index checkout_invoices on checkout_records (id) where kind = 'entries'`,
      `create index checkout_held_invoices on checkout_records (scope, id)
        where kind = 'entries' and record like '%"heldFor":[%' and record like '%"refunded":false%'`,
    ],
  },
  'ledger-3': {
    olderCodeCanRun: true,
    run: [
      'create table checkout_transfer_requests (request text not null primary key, terms text not null)',
      'create index checkout_ledgers_without_country on checkout_ledgers (scope) where country is null and synced_at > 0',
    ],
  },
};

/** What each commit leaves for the next one, beside the ledger's records. */
export interface LedgerState {
  customerId: string;
  /** The revision that `spent` and `spendCount` are of. A ledger with another is counted anew. */
  revision: number;
  spent: [balance: string, amount: number][];
  spendCount: number;
  /** How many orders there have been, with those that were dropped. */
  orderCount?: number;
  /** When DPI's list was last read, by the server's clock. `syncedAt` may be by DPI's. */
  readAt: number;
  /** The entitlements that have begun and have had no `entitlement.ended`, each with its purchase. */
  running?: [name: string, invoiceId: string][];
  /** The plans that a `subscription.overlapping` has told of, and that still overlap. */
  overlapping?: string[];
  /** The latest subscription that DPI was asked to cancel. */
  cancelling?: { invoiceId: string; askedAt: number };
  /** The kind of job that will read DPI next, if any will. */
  refreshJob?: string;
  /** When the job that looks for ended entitlements is due. */
  expiryAt?: number;
  /** The sequence number of this customer's latest event. */
  sequence?: number;
  /** The revision that the search index is up to date with. */
  indexedRevision?: number;
}

/** `APP/ZONE/CUSTOMER`. Neither an app ID nor a zone holds a slash. */
export function scopeColumn({ appId, zone, customerId }: Scope): string {
  return `${tenantKey({ appId, zone })}/${keyOf(customerId)}`;
}

/** The other way round. Of an ID too long for a key, the column has only a hash. */
export function parseScope(column: string): Scope | undefined {
  const [, appId, zone, key] = /^([^/]+)\/(PRD|DEV)\/(?!\\#)(.*)$/s.exec(column) ?? [];
  return appId ? { appId, zone: zone as Scope['zone'], customerId: JSON.parse(`"${key}"`) } : undefined;
}

/** Holds for the rows whose `scope` is of one app and zone. */
export function inTenant(tenant: string): RawBuilder<boolean> {
  return sql`substr(scope, 1, ${sql.lit(tenant.length + 1)}) = ${`${tenant}/`}`;
}
