import { IDBFactory, IDBKeyRange } from 'fake-indexeddb';
import { Hono } from 'hono';
import { onTestFinished, vi } from 'vitest';
import { createCheckout } from '../../src/index.js';
import { createSandbox } from '../../src/sandbox/index.js';
import { createCheckoutServer } from '../../src/server/index.js';
import { freshDatabaseUrl } from '../support/databases.js';
import { CATALOG, memoryStorage, PRODUCTS } from '../support/rig.js';

export const VIEWER = 'viewer-1';
const BASE = 'http://shop.invalid/pay';
const DPI_URL = 'http://dpi.invalid/openapi';

/** The storage of one TV. An empty one is a new TV, or a reinstall. */
export const newStorage = () => ({ indexedDB: new IDBFactory(), localStorage: memoryStorage() });

export const callerOf = ({ appId }) => ({ appId, zone: 'PRD', country: 'US', customerId: VIEWER });

/** A server mounted under a base path, on a sandbox, with TVs to order. Nothing uses the network. */
export async function openShop(options = {}, sandboxOptions = {}) {
  const sandbox = createSandbox({ catalog: CATALOG, ...sandboxOptions });
  const log = [];
  const record = (fields, message) => log.push({ ...fields, message });
  const databaseUrl = options.databaseUrl ?? (await freshDatabaseUrl('sqlite'));
  const server = await createCheckoutServer({
    appId: sandbox.appId,
    securityKey: sandbox.securityKey,
    auth: { mode: 'samsung-uid' },
    products: PRODUCTS,
    dpiUrl: DPI_URL,
    fetch: (url, init) => shop.dpi(url, init),
    now: sandbox.now,
    logger: { info: record, warn: record, error: record },
    databaseUrl,
    ...options,
  });
  const host = new Hono().route('/pay', server.app).get('/pay/v1/own', (c) => c.text("the seller's"));
  const tvs = [];
  onTestFinished(async () => {
    for (const tv of tvs) tv.dispose();
    vi.unstubAllGlobals();
    await server.close();
  });

  const shop = {
    sandbox,
    server,
    log,
    databaseUrl,
    /** How the server reaches DPI, and how TVs reach the server. */
    dpi: sandbox.fetch,
    reach: async (url, init, env?) => host.request(url, init, env),
    get: (path, headers = {}) => shop.reach(`${BASE}/${path}`, { headers }),

    /** Calls a route as a TV would. `peer` is the address that it comes from. */
    async call(call, fields = {}, headers = {}, peer?) {
      const body = typeof fields === 'string' ? fields : JSON.stringify({ ...callerOf(sandbox), ...fields });
      const env = { incoming: { socket: { remoteAddress: peer } } };
      const reply = await shop.reach(`${BASE}/v1/${call}`, { method: 'POST', headers, body }, env);
      return { status: reply.status, headers: reply.headers, ...(await reply.json()) };
    },

    /** Starts the library on a TV, and waits for its first sync. */
    async launch(tvOptions = {}, storage = newStorage()) {
      const globals = { ...storage, IDBKeyRange, webapis: sandbox.webapis, document: new EventTarget() };
      for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
      const tv = createCheckout({
        appId: sandbox.appId,
        serverUrl: BASE,
        fetch: (url, init) => shop.reach(url, init),
        now: sandbox.tvNow,
        ...tvOptions,
      });
      tvs.push(tv);
      await tv.sync();
      return tv;
    },

    launchStandalone(storage) {
      const { securityKey, fetch } = sandbox;
      const own = { serverUrl: undefined, securityKey, fetch, dpiUrl: DPI_URL, products: PRODUCTS };
      return shop.launch(own, storage);
    },
    calls: (name) => sandbox.log.filter((entry) => entry.name === name),
  };
  return shop;
}

export const unreachable = () => Promise.reject(new TypeError('Failed to fetch'));
