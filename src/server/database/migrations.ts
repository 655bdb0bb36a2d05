import { ADMIN_MIGRATIONS } from '../admin/tables.js';
import { EVENT_MIGRATIONS } from '../events/tables.js';
import { GALAXY_STORE_MIGRATIONS } from '../galaxy-store/tables.js';
import { LEDGER_MIGRATIONS } from '../ledger/tables.js';
import { SCHEDULER_MIGRATIONS } from '../scheduler/tables.js';
import { WALLET_MIGRATIONS } from '../wallet/tables.js';
import type { Migrations } from './migrate.js';

/** Every feature's steps, whether it is on or off, so that instances with different settings share a schema. */
export const MIGRATIONS: Migrations = {
  ...LEDGER_MIGRATIONS,
  ...SCHEDULER_MIGRATIONS,
  ...EVENT_MIGRATIONS,
  ...ADMIN_MIGRATIONS,
  ...GALAXY_STORE_MIGRATIONS,
  ...WALLET_MIGRATIONS,
};
