import type { Backend, LedgerStore } from '../checkout/engine/ports.js';
import type { Scope } from '../checkout/ledger/ledger.js';
import { createDpiClient } from '../dpi/client.js';
import { httpTransport } from '../dpi/http.js';
import { type Catalogs, createCatalogs } from './catalog/cache.js';
import type { ServerConfig } from './config.js';
import type { Database } from './database/database.js';
import { createDynamicEngine } from './dynamic/engine.js';
import { createEndpoint, type Endpoint } from './http/endpoint.js';
import { createSqlLedgerStore } from './ledger/store.js';

/** What the features of one server share. */
export interface Services {
  config: ServerConfig;
  database: Database;
  store: LedgerStore;
  engine: Backend;
  catalogs: Catalogs;
  endpoint: Endpoint;
  scopeOf(customerId: string): Scope;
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
    engine,
    catalogs: createCatalogs(engine, config),
    endpoint: createEndpoint(config),
    scopeOf: (customerId) => ({ appId, zone, customerId }),
  };
}
