import { Hono } from 'hono';
import { configOf } from './config.js';
import { openDatabase } from './database/database.js';
import { verifyProduct } from './dynamic/verify-product.js';
import { readHoldings } from './entitlements/holdings.js';
import type { CustomerHoldings } from './entitlements/types.js';
import { createGalaxyStore } from './galaxy-store/galaxy-store.js';
import type { GalaxyStore } from './galaxy-store/types.js';
import { health } from './http/health.js';
import type { CheckoutServerOptions } from './options.js';
import { createServices } from './services.js';
import { preflight, tvRoutes } from './tv-api/routes.js';
import type { Wallet } from './wallet/types.js';
import { createWallet } from './wallet/wallet.js';

export { CheckoutError } from '../dpi/error.js';
export type { DynamicProduct, DynamicProducts, DynamicTitle } from './dynamic/types.js';
export type { CustomerHoldings } from './entitlements/types.js';
export type * from './galaxy-store/types.js';
export type { CheckoutServerOptions, JwtAuth, ServerAuth, ServerLogger } from './options.js';
export type * from './wallet/types.js';

export interface CheckoutServer {
  /** Serve it as it is, or mount it under any path of your own Hono app. */
  app: Hono;
  /** A customer's entitlements and balances. It reads the ledger, and never waits on DPI. */
  getEntitlements(customerId: string): Promise<CustomerHoldings>;
  /** Each is there when its option is set. */
  galaxyStore?: GalaxyStore;
  wallet?: Wallet;
  /** Stops retries and closes the database. Let requests finish first. */
  close(): Promise<void>;
}

/** Opens and migrates the database, and makes the app. Options that cannot work reject with `invalid-settings`. */
export async function createCheckoutServer(options: CheckoutServerOptions): Promise<CheckoutServer> {
  const config = configOf(options);
  const database = await openDatabase(config.databaseUrl);
  const services = createServices(config, database);
  const getEntitlements = (customerId: string): Promise<CustomerHoldings> =>
    readHoldings(services, customerId);

  const app = new Hono()
    .get('/healthz', health(services))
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

  services.scheduler.start();

  async function close(): Promise<void> {
    await galaxyStore?.stop();
    await services.scheduler.stop();
    await database.close();
  }
  return { app, getEntitlements, galaxyStore: galaxyStore?.reads, wallet: wallet?.reads, close };
}
