import type { Kysely } from 'kysely';
import type { Backend, LedgerStore } from '../checkout/engine/ports.js';
import type { Ledger, LedgerChange, Scope } from '../checkout/ledger/ledger.js';
import { createDpiClient } from '../dpi/client.js';
import { httpTransport } from '../dpi/transport.js';
import type { Transport } from '../dpi/types.js';
import { type Catalogs, createCatalogs } from './catalog/cache.js';
import type { ServerConfig } from './config.js';
import type { Database } from './database/database.js';
import { createDynamicEngine } from './dynamic/engine.js';
import { recordEvents } from './events/record.js';
import { createEndpoint, type Endpoint } from './http/endpoint.js';
import { createSqlLedgerStore } from './ledger/store.js';
import type { LedgerTables } from './ledger/tables.js';
import { type UpdateOptions, updateLedger } from './ledger/update.js';
import { createMetrics, type Metrics } from './metrics/metrics.js';
import { createDpiLimit, type DpiLimit } from './refresh/dpi-limit.js';
import { planRefresh } from './refresh/jobs.js';
import { createScheduler } from './scheduler/scheduler.js';
import { shareDatabase } from './scheduler/share-database.js';
import type { Scheduler } from './scheduler/types.js';

interface WriteOptions extends Pick<UpdateOptions, 'country' | 'cancelling' | 'mustExist'> {
  /** For a job, which waits its turn for a connection. */
  background?: boolean;
}

/** What the features of one server share. Every way to change a ledger here also writes its events and jobs. */
export interface Services {
  config: ServerConfig;
  database: Database;
  backgroundDatabase: Database;
  scheduler: Scheduler;
  metrics: Metrics;
  dpiLimit: DpiLimit;
  catalogs: Catalogs;
  endpoint: Endpoint;
  scopeOf(customerId: string): Scope;
  storeWith(options: WriteOptions): LedgerStore;
  /** An engine keeps nothing, so one is made for each piece of work. It calls DPI as for a viewer unless told. */
  engineWith(options: WriteOptions, transport?: Transport): Backend;
  /** Changes a ledger inside the caller's transaction. */
  updateLedger<Tables>(
    trx: Kysely<Tables>,
    customerId: string,
    change: (ledger: Ledger) => LedgerChange,
  ): Promise<Ledger>;
}

export function createServices(config: ServerConfig, opened: Database): Services {
  const { forRequests: database, forJobs: backgroundDatabase } = shareDatabase(opened);
  const { appId, zone, products, securityKey, verifyCheckValues, now } = config;
  const metrics = createMetrics(config, database);
  // A lease must be renewed on time, so the scheduler's own short statements do not wait their turn.
  const scheduler = createScheduler(config, opened, metrics.onJobEnd);
  const dpiLimit = createDpiLimit(metrics.counting(httpTransport(zone, config)), config);
  const effects = [recordEvents(scheduler, products), planRefresh(scheduler, config.refreshSeconds)];
  const scopeOf = (customerId: string): Scope => ({ appId, zone, customerId });
  const storeWith = ({ background, ...options }: WriteOptions): LedgerStore =>
    createSqlLedgerStore(background ? backgroundDatabase : database, { ...options, now, effects });

  function engineWith(options: WriteOptions, transport = dpiLimit.forViewers): Backend {
    const dpi = createDpiClient({ appId, securityKey, verifyCheckValues, transport });
    const store = storeWith(options);
    return createDynamicEngine({ appId, products, store, now, dpi: () => dpi }, config.dynamicProducts);
  }

  return {
    config,
    database,
    backgroundDatabase,
    scheduler,
    metrics,
    dpiLimit,
    catalogs: createCatalogs(engineWith({}), config),
    endpoint: createEndpoint(config, metrics.onRequest),
    scopeOf,
    storeWith,
    engineWith,
    updateLedger: (trx, customerId, change) =>
      updateLedger(trx as unknown as Kysely<LedgerTables>, scopeOf(customerId), change, { now, effects }),
  };
}
