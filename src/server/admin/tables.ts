import { sql } from 'kysely';
import type { Migrations } from '../database/migrate.js';
import type { LedgerTables } from '../ledger/tables.js';

export interface AdminTables extends LedgerTables {
  /** Each `grant` and `revoke`, as JSON. They are apart from the ledger, so that a note never reaches a TV. */
  checkout_adjustments: { scope: string; action: string; request_id: string; adjustment: string };
}

export const ADMIN_MIGRATIONS: Migrations = {
  async 'admin-1'(db) {
    await sql`create table checkout_adjustments (
      scope text not null,
      action text not null,
      request_id text not null,
      adjustment text not null,
      primary key (scope, action, request_id)
    )`.execute(db);
  },
};
