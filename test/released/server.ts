import { copyFileSync } from 'node:fs';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import type { Checkout, CheckoutOptions } from '../../src/index.js';
import { type CheckoutServerOptions, createCheckoutServer } from '../../src/server/index.js';
import { type DatabaseKind, freshDatabaseUrl } from '../support/databases.js';
import {
  DPI_URL,
  type Folder,
  fixturePath,
  type Release,
  readText,
  restoreSandbox,
  settings,
} from './fixtures.js';
import { type Library, launch, type TvStorage } from './tv.js';

export const SERVER_URL = 'http://shop.invalid';

/** The URL of a copy of the release's database. */
export async function restoreDatabase(kind: DatabaseKind, release?: Release): Promise<string> {
  const url = await freshDatabaseUrl(kind);
  if (kind === 'sqlite') {
    copyFileSync(fixturePath('sqlite/checkout.db', release), url.slice('file:'.length));
    return url;
  }
  const client = new pg.Client(url);
  await client.connect();
  await client.query(readText('postgres/dump.sql', release));
  await client.end();
  return url;
}

/** Today's server, with the release's settings and the DPI of a folder. Nothing uses the network. */
export async function openServer(
  folder: Folder,
  databaseUrl: string,
  { release, ...options }: Partial<CheckoutServerOptions> & { release?: Release } = {},
) {
  const sandbox = restoreSandbox(folder, release, {
    verifyProduct: async (request) =>
      (await reach('/cp/verify', { method: 'POST', body: JSON.stringify(request) })).json(),
  });
  const server = await createCheckoutServer({
    appId: settings.appId,
    securityKey: sandbox.securityKey,
    auth: { mode: 'samsung-uid' },
    products: settings.products,
    dynamicProducts: settings.dynamicProducts,
    carryOverBalances: true,
    dpiUrl: DPI_URL,
    fetch: sandbox.fetch,
    now: sandbox.now,
    logger: { info() {}, warn() {}, error() {} },
    databaseUrl,
    ...options,
  });
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= server.close());
  onTestFinished(close);
  const reach: typeof fetch = async (url, init) => server.app.request(url, init);

  return {
    sandbox,
    server,
    reach,
    close,
    holdings: () => server.getEntitlements(settings.customerId),
    launch: (library: Library, storage: TvStorage, more?: Partial<CheckoutOptions>): Promise<Checkout> =>
      launch(library, sandbox, storage, { serverUrl: SERVER_URL, fetch: reach, ...more }),
  };
}
