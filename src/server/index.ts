import { Hono } from 'hono';
import { createOperations } from './admin/operations.js';
import { adminRoutes } from './admin/routes.js';
import type { Operations } from './admin/types.js';
import { configOf } from './config.js';
import { openDatabase } from './database/database.js';
import { verifyProduct } from './dynamic/verify-product.js';
import { readHoldings } from './entitlements/holdings.js';
import type { CustomerHoldings } from './entitlements/types.js';
import { handleEvents } from './events/send.js';
import { createGalaxyStore } from './galaxy-store/galaxy-store.js';
import type { GalaxyStore } from './galaxy-store/types.js';
import { health, readiness } from './http/health.js';
import { jsonReply } from './http/replies.js';
import { openApiDocument } from './openapi/document.js';
import type { CheckoutServerOptions } from './options.js';
import { handleRefreshes } from './refresh/refresh.js';
import { createServices, type Services } from './services.js';
import { preflight, tvRoutes } from './tv-api/routes.js';
import type { Wallet } from './wallet/types.js';
import { createWallet } from './wallet/wallet.js';

export { CheckoutError } from '../base/error.js';
export type {
  Adjustment,
  CustomerRecord,
  GiftRequest,
  HeldInvoice,
  Operations,
  PurchaseRecord,
  TimelineItem,
} from './admin/types.js';
export type { DynamicProduct, DynamicProducts, DynamicTitle } from './dynamic/types.js';
export type { CustomerHoldings } from './entitlements/types.js';
export type * from './events/types.js';
export type * from './galaxy-store/types.js';
export type { CheckoutServerOptions, JwtAuth, ServerAuth, ServerLogger } from './options.js';
export type * from './wallet/types.js';

/** The operator's methods need no `adminKey`, which only guards their routes. */
export interface CheckoutServer extends Operations {
  /** Serve it as it is, or mount it under any path of your own Hono app. */
  app: Hono;
  /** A customer's entitlements and balances. It reads the ledger, and never waits on DPI. */
  getEntitlements(customerId: string): Promise<CustomerHoldings>;
  /** Each is there when its option is set. */
  galaxyStore?: GalaxyStore;
  wallet?: Wallet;
  /** Does the refreshes and sends the events that are due, for a host that runs no timers between requests. */
  runDueWork(): Promise<void>;
  /** Stops background work and closes the database. Let requests finish first. */
  close(): Promise<void>;
}

async function assemble(services: Services): Promise<CheckoutServer> {
  const { config, database, scheduler } = services;
  const getEntitlements = (customerId: string): Promise<CustomerHoldings> =>
    readHoldings(services, customerId);
  let description: object | undefined;

  const app = new Hono()
    .get('/healthz', health(services))
    .get('/readyz', readiness(services))
    .get('/v1/openapi.json', () => {
      description ??= openApiDocument();
      return jsonReply(description);
    })
    .post('/cp/verify', verifyProduct(config))
    .options('/v1/entitlements', preflight)
    .get(
      '/v1/entitlements',
      services.endpoint('entitlements', async ({ identify }) => getEntitlements(await identify())),
    )
    .route('/', tvRoutes(services));

  const galaxyStore = config.galaxyStore && createGalaxyStore(services, config.galaxyStore);
  const wallet = config.wallet && createWallet(services, config.wallet);
  for (const receiver of [galaxyStore, wallet]) if (receiver) app.route('/', receiver.routes);
  const receivers = { galaxyStore: galaxyStore?.reads, wallet: wallet?.reads };

  const operations = createOperations(services, receivers);
  if (config.adminKey) app.route('/', adminRoutes(services, operations, config.adminKey));

  handleRefreshes(services);
  await handleEvents(services);
  if (config.backgroundWork) scheduler.start();

  async function close(): Promise<void> {
    await Promise.all([galaxyStore?.stop(), scheduler.stop()]);
    await database.close();
  }
  return { app, getEntitlements, ...receivers, ...operations, runDueWork: scheduler.runDue, close };
}

/** Opens and migrates the database, and makes the app. Options that cannot work reject with `invalid-settings`. */
export async function createCheckoutServer(options: CheckoutServerOptions): Promise<CheckoutServer> {
  const config = configOf(options);
  const database = await openDatabase(config.databaseUrl);
  try {
    return await assemble(createServices(config, database));
  } catch (error) {
    await database.close().catch(() => {});
    throw error;
  }
}
