import { createHash } from 'node:crypto';
import type { Kysely } from 'kysely';
import type { Scope } from '../../../checkout/ledger/ledger.js';
import { type LedgerTables, scopeColumn } from '../../core/ledger/tables.js';
import type { Migrations } from '../../platform/database/migrate.js';

export interface OutsideTables extends LedgerTables {
  /** The highest version that each store has sent of each customer's plans. `store` is JSON. */
  outside_versions: { customer: string; store: string; version: number };
}

export type OutsideDb = Kysely<OutsideTables>;

/** A hash, since a version must be kept also for somebody who has no plans, or was erased. */
export function customerColumn(scope: Scope): string {
  return createHash('sha256').update(scopeColumn(scope)).digest('hex');
}

export const OUTSIDE_PLAN_MIGRATIONS: Migrations = {
  'outside-plans-1': {
    olderCodeCanRun: true,
    run: [
      `create table outside_versions (
        customer text not null,
        store text not null,
        version double precision not null,
        primary key (customer, store)
      )`,
    ],
  },
};
