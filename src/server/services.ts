import type { Kysely } from 'kysely';
import type { Backend, LedgerStore } from '../checkout/engine/ports.js';
import type { Ledger, LedgerChange, Scope } from '../checkout/ledger/ledger.js';
import { createDpiClient } from '../dpi/client.js';
import { httpTransport } from '../dpi/http.js';
import { type Catalogs, createCatalogs } from './catalog/cache.js';
import type { ServerConfig } from './config.js';
import type { Database } from './database/database.js';
import { createDynamicEngine } from './dynamic/engine.js';
import { createEndpoint, type Endpoint } from './http/endpoint.js';
import { createSqlLedgerStore } from './ledger/store.js';
import type { LedgerTables } from './ledger/tables.js';
import { updateLedger } from './ledger/update.js';
import { createScheduler } from './scheduler/scheduler.js';
import type { Scheduler } from './scheduler/types.js';

/** What the features of one server share. */
export interface Services {
  config: ServerConfig;
  database: Database;
  store: LedgerStore;
  scheduler: Scheduler;
  engine: Backend;
  catalogs: Catalogs;
  endpoint: Endpoint;
  scopeOf(customerId: string): Scope;
  /** Changes a ledger inside the caller's transaction. */
  updateLedger<Tables>(
    trx: Kysely<Tables>,
    customerId: string,
    change: (ledger: Ledger) => LedgerChange,
  ): Promise<Ledger>;
}

export function createServices(config: ServerConfig, database: Database): Services {
  const { appId, zone, products, securityKey, verifyCheckValues, now } = config;
  const store = createSqlLedgerStore(database);
  const dpi = createDpiClient({
    appId,
    securityKey,
    verifyCheckValues,
    transport: httpTransport(zone, config),
  });
  const engine = createDynamicEngine({ appId, products, store, now, dpi: () => dpi }, config.dynamicProducts);
  return {
    config,
    database,
    store,
    scheduler: createScheduler(config, database),
    updateLedger: (trx, customerId, change) =>
      updateLedger(trx as unknown as Kysely<LedgerTables>, { appId, zone, customerId }, change),
    engine,
    catalogs: createCatalogs(engine, config),
    endpoint: createEndpoint(config),
    scopeOf: (customerId) => ({ appId, zone, customerId }),
  };
}
