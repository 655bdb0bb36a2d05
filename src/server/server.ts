import type { Hono } from 'hono';
import { parseSettings } from '../settings/schema.js';
import type { AnyOperation, Parts, ServerContext } from './core/feature.js';
import { createLedgers } from './core/ledger/ledgers.js';
import type { CustomerHoldings } from './core/ledger/read.js';
import { type CommitEffect, scheduleJobs } from './core/ledger/update.js';
import { invoke, operationsOf } from './core/operations.js';
import { reply } from './core/replies.js';
import { type CheckoutServerOptions, type Exposed, FEATURES, type Operations } from './features.js';
import { PLATFORM_OPTIONS, type PlatformConfig } from './platform/config.js';
import { type Database, type OpenOptions, openDatabase } from './platform/database/database.js';
import type { Migrations } from './platform/database/migrate.js';
import { describeDatabase } from './platform/database/url.js';
import { openApiDocument } from './platform/http/openapi.js';
import { badRequest } from './platform/http/replies.js';
import { createRouter, isForOperators, type Operator } from './platform/http/routes.js';
import { createScheduler } from './platform/jobs/scheduler.js';
import { shareDatabase } from './platform/jobs/share-database.js';
import { SCHEDULER_MIGRATIONS } from './platform/jobs/table.js';
import { standardOutputLog } from './platform/log/standard-output.js';
import { createMetrics } from './platform/metrics.js';
import { checkOptions, type OptionTable } from './platform/options.js';

const SOURCE = 'createCheckoutServer';
const EMBEDDED: Operator = { name: 'embedded', role: 'admin' };

export const OPTIONS: OptionTable = Object.assign(
  {},
  PLATFORM_OPTIONS,
  ...FEATURES.map(({ options }) => options),
);
export const MIGRATIONS: Migrations = Object.assign(
  {},
  SCHEDULER_MIGRATIONS,
  ...FEATURES.map(({ migrations }) => migrations),
);

/** The operator's methods need no key, which only guards their routes. */
export interface CheckoutServer extends Operations, Exposed {
  /** Serve it as it is, or mount it under any path of your own Hono app. */
  app: Hono;
  /** The operator's routes, the console and the metrics alone. See `separateOperatorApp`. */
  operatorApp: Hono;
  /**
   * A customer's entitlements and balances. It reads the ledger, and never waits on DPI.
   *
   * @example
   * const { entitlements } = await server.getEntitlements(userId);
   * if (entitlements.premium) play();
   */
  getEntitlements(customerId: string): Promise<CustomerHoldings>;
  /** Does the refreshes and sends the events that are due, for a host that runs no timers between requests. */
  runDueWork(): Promise<void>;
  /** Stops background work and closes the database. Let requests finish first. */
  close(): Promise<void>;
}

function configOf(options: CheckoutServerOptions): ServerContext['config'] {
  const { appId, products, dpiUrl, verifyCheckValues, carryOverBalances } = options;
  const settings = parseSettings({ appId, products, dpiUrl, verifyCheckValues, carryOverBalances }, SOURCE);
  const checked = checkOptions<PlatformConfig>(OPTIONS, options, SOURCE);
  const own = FEATURES.flatMap((feature) => Object.entries(feature.products?.(checked as never) ?? {}));
  return {
    ...checked,
    appId: settings.appId,
    products: { ...Object.fromEntries(own), ...settings.products },
    logger: options.logger ?? standardOutputLog().logger,
  };
}

function startFeatures(config: ServerContext['config'], opened: Database): ServerContext {
  const shared = shareDatabase(opened);
  const metrics = createMetrics(config, shared.forRequests);
  const started: Parts[] = [];
  const effects: CommitEffect[] = [];
  const context: ServerContext = {
    config,
    database: shared.forRequests,
    backgroundDatabase: shared.forJobs,
    // A lease must be renewed on time, so the scheduler's own short statements do not wait their turn.
    scheduler: createScheduler(config, opened, metrics.onJobEnd),
    metrics,
    ledgers: createLedgers(config, shared, effects),
    features: FEATURES,
    provided: (name) =>
      started.map((parts) => parts[name]).filter((part) => part !== undefined && part !== null) as never,
    invoke: (...call) => invoke(context, ...call),
  };
  for (const feature of FEATURES) started.push(feature.start(context, config as never));
  effects.push(...context.provided('onCommit'), scheduleJobs(context.scheduler));
  for (const [kind, handler] of context.provided('jobs').flatMap(Object.entries))
    context.scheduler.handle(kind, handler);
  return context;
}

function appsOf({ config, metrics, provided }: ServerContext): Pick<CheckoutServer, 'app' | 'operatorApp'> {
  const routes = provided('routes').flatMap((given) => (typeof given === 'function' ? given() : given));
  let description: object | undefined;
  routes.push({
    name: 'openapi',
    method: 'GET',
    path: '/v1/openapi.json',
    access: 'public',
    answer: async () => (description ??= openApiDocument(routes, reply)),
  });
  const hasOperators = async (): Promise<boolean> =>
    (await Promise.all(provided('hasOperators').map((has) => has()))).includes(true);
  const appOf = createRouter(config, metrics, provided('authenticate'), hasOperators);
  return {
    app: appOf(routes.filter((route) => !config.separateOperatorApp || !isForOperators(route))),
    operatorApp: appOf(routes.filter(isForOperators)),
  };
}

async function assemble(context: ServerContext): Promise<CheckoutServer> {
  const { config, database, scheduler, ledgers, provided } = context;
  const apps = appsOf(context);
  for (const prepare of provided('prepare')) await prepare();
  let hasWorked = false;
  async function beforeWork(): Promise<void> {
    if (!hasWorked) for (const work of provided('beforeWork')) await work();
    hasWorked = true;
  }
  if (config.backgroundWork) await beforeWork().then(scheduler.start);

  const methods = [...operationsOf(context).keys()].map((name) => [
    name,
    (request: unknown = {}) => context.invoke(name, request, EMBEDDED),
  ]);
  return {
    ...Object.assign(Object.fromEntries(methods), ...provided('exposes')),
    ...apps,
    async getEntitlements(customerId) {
      if (typeof customerId !== 'string')
        throw badRequest("getEntitlements takes the customer's ID, as text.");
      return ledgers.holdings(customerId);
    },
    runDueWork: () => beforeWork().then(scheduler.runDue),
    async close() {
      await Promise.all([...provided('stop').map((stop) => stop()), scheduler.stop()]);
      await database.close();
    },
  };
}

/** The server with its context, through which a command acts under its own name. */
export async function openServer(
  options: CheckoutServerOptions,
  opening?: OpenOptions,
): Promise<{ server: CheckoutServer; context: ServerContext }> {
  const config = configOf(options);
  const database = await openDatabase(config.databaseUrl, MIGRATIONS, opening);
  const line = { database: describeDatabase(config.databaseUrl), new: database.isNew };
  // A new database at any start but the first means that the real one was not found.
  if (database.isNew) config.logger.warn(line, 'made a new database');
  else config.logger.info(line, 'opened the database');
  try {
    const context = startFeatures(config, database);
    return { server: await assemble(context), context };
  } catch (error) {
    await database.close().catch(() => {});
    throw error;
  }
}

/** Every operation's declaration, for a command's flags and help. None of them can be run. */
export function describeOperations(): Map<string, Omit<AnyOperation, 'run'>> {
  const config = configOf({ appId: 1, securityKey: 'none', auth: { mode: 'samsung-uid' }, logger: console });
  const refuse = (): Promise<never> => Promise.reject(new Error('No database is open.'));
  const none: Database = {
    dialect: 'sqlite',
    query: refuse,
    transact: refuse,
    close: refuse,
    recentFailure: () => undefined,
  };
  return operationsOf(startFeatures(config, none));
}
