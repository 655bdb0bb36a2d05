import { type Kysely, type RawBuilder, sql } from 'kysely';
import type { LedgerTables } from '../../core/ledger/tables.js';
import type { Dialect, Migrations } from '../../platform/database/migrate.js';
import type { Role } from '../../platform/http/routes.js';

export interface OperatorTables extends LedgerTables {
  checkout_keys: { tenant: string; name: string; role: Role; hash: string; created_at: number };
  /** The console's sessions, and the tickets that each start one. Both end with their key. */
  checkout_sessions: { hash: string; key_hash: string; expires_at: number };
  /** One row for each customer whom a call changed. */
  checkout_audit: {
    id: string;
    call_id: string;
    tenant: string;
    /** Empty for a call that concerns no one customer, and null once they are erased. */
    scope: string | null;
    at: number;
    /** Orders the rows that share an `at`. */
    tick: number;
    actor: string;
    operation: string;
    /** The customer's ID, the reason and the details, as JSON. */
    entry: string;
  };
  /** Each ID that finds a customer. `term` is its folded form, and `id` is itself, as JSON. */
  checkout_search: { term: string; scope: string; kind: string; id: string };
  /** The ledgers that were there before `checkout_search`, and are not in it yet. */
  checkout_unindexed: { tenant: string; scope: string };
}

export type OperatorDb = Kysely<OperatorTables>;

export const INDEX_JOB = 'search-index';

// SQLite uses the index `checkout_unlisted_orders` only for a query that repeats these two, so neither may change.
export const IS_UNLISTED_ORDER = sql.raw<boolean>(
  `kind = 'orders' and record like '%"outcome":"paid"%' and record not like '%"invoiceId":%'`,
);
/** An order's `placedAt`, as its 13 digits. Postgres's JSON functions refuse some text that a record may hold. */
export const placedAt = (dialect: Dialect): RawBuilder<string> =>
  sql.raw(`substr(record, ${dialect === 'sqlite' ? 'instr' : 'strpos'}(record, '"placedAt":') + 11, 13)`);

export const OPERATOR_MIGRATIONS: Migrations = {
  // Older code would erase a customer, and leave their ID in the audit log and the search index.
  'operators-1': {
    olderCodeCanRun: false,
    run: [
      `create table checkout_keys (
        tenant text not null,
        name text not null,
        role text not null,
        hash text not null unique,
        created_at double precision not null,
        primary key (tenant, name)
      )`,
      `create table checkout_sessions (
        hash text not null primary key,
        key_hash text not null,
        expires_at double precision not null
      )`,
      `create table checkout_audit (
        id text not null primary key,
        call_id text not null,
        tenant text not null,
        scope text,
        at double precision not null,
        tick double precision not null,
        actor text not null,
        operation text not null,
        entry text not null,
        unique (call_id, scope)
      )`,
      'create index checkout_audit_by_time on checkout_audit (tenant, at, tick)',
      'create index checkout_audit_by_customer on checkout_audit (scope, at, tick)',
    ],
  },
  'search-1': {
    olderCodeCanRun: false,
    async run(db, dialect) {
      const find = dialect === 'sqlite' ? 'instr' : 'strpos';
      for (const statement of [
        `create table checkout_search (
          term text not null,
          scope text not null,
          kind text not null,
          id text not null,
          primary key (term, scope, kind)
        )`,
        'create index checkout_search_by_customer on checkout_search (scope)',
        'create table checkout_unindexed (tenant text not null, scope text not null, primary key (tenant, scope))',
        `insert into checkout_unindexed select substr(scope, 1, ${find}(scope, '/') + 3), scope from checkout_ledgers`,
        `insert into checkout_jobs (queue, kind, key, data, due_at)
          select distinct tenant, 'search-index', '', 'null', 0 from checkout_unindexed`,
        `create index checkout_unlisted_orders
          on checkout_records ((substr(record, ${find}(record, '"placedAt":') + 11, 13)))
          where kind = 'orders' and record like '%"outcome":"paid"%' and record not like '%"invoiceId":%'`,
      ]) {
        await sql.raw(statement).execute(db);
      }
    },
  },
};
