import type { Migrations } from '../../platform/database/migrate.js';

export interface GiftTables {
  /** Each `grant` and `revoke`, as JSON. They are apart from the ledger, so that a note never reaches a TV. */
  checkout_adjustments: { scope: string; action: string; request_id: string; adjustment: string };
}

export const GIFT_MIGRATIONS: Migrations = {
  'admin-1': {
    olderCodeCanRun: false,
    run: [
      `create table checkout_adjustments (
        scope text not null,
        action text not null,
        request_id text not null,
        adjustment text not null,
        primary key (scope, action, request_id)
      )`,
    ],
  },
};
