import { randomBytes } from 'node:crypto';
import { dirname, join } from 'node:path';
import { Hono } from 'hono';
import { csrf } from 'hono/csrf';
import { pino } from 'pino';
import { describe } from '../../base/error.js';
import {
  BRIDGE_PATH,
  CONSOLE_LINK_PATH,
  DEMO_DATA_URL,
  SERVER_PATH,
  type ServerSetup,
} from '../../sandbox/bridge/messages.js';
import { createSandbox } from '../../sandbox/index.js';
import { createGalaxySandbox } from '../../sandbox/notifications/galaxy-store.js';
import { salesOptions } from '../../server/from-project.js';
import { type CheckoutServer, createCheckoutServer } from '../../server/index.js';
import type { Project } from '../../settings/project.js';
import { createBridge } from './bridge.js';
import { onlyFromThisComputer } from './local-only.js';
import { otherStoreRoutes, postAsOperator } from './other-stores.js';

/** A name that cannot resolve: the bridge answers these calls, whatever their host. */
const DPI_URLS = { PRD: 'http://sandbox.invalid/openapi', DEV: 'http://sandbox.invalid/dev/openapi' };
const NOT_OPEN = 'Open the preview first, and leave it open: the sandbox runs in its page.';

/** The real server, on the page's sandbox. Of the environment it takes only `ADMIN_KEY`: no DPI key, login or database. */
export function checkoutServerRoutes(project: () => Project, stopped?: AbortSignal): Hono {
  const logger = pino({ level: 'warn' });
  const bridge = createBridge(serverFor);
  const galaxy = createGalaxySandbox({ now: bridge.now });
  // No status call: these sales end with the process, and the ledger would go on asking about them.
  const { publicKey, packageName, url } = galaxy.options;
  // Without ADMIN_KEY, the operator's routes take a key that never leaves this process.
  const ownKey = randomBytes(32).toString('hex');
  let running: { key: string; adminKey: string; server: Promise<CheckoutServer> } | undefined;

  function closeServer(): void {
    running?.server.then((server) => server.close()).catch(() => {});
    running = undefined;
  }
  stopped?.addEventListener('abort', closeServer);

  /** A Reset, an edit to the settings, or a page that needs another set-up, starts another server. */
  async function serverFor({ ledgerId, zone, auth }: ServerSetup): Promise<Hono> {
    const { file, settings, env } = project();
    const databaseUrl = `file:${join(dirname(file), 'data', 'preview', `${ledgerId}.db`)}`;
    const adminKey = env.ADMIN_KEY ?? ownKey;
    const options = { ...salesOptions(settings), databaseUrl, adminKey, zone, auth };
    const key = JSON.stringify(options);
    if (running?.key !== key) {
      closeServer();
      const server = createCheckoutServer({
        ...options,
        securityKey: createSandbox().securityKey,
        auth: auth ?? { mode: 'samsung-uid' },
        dpiUrl: DPI_URLS[zone],
        // So that a control which acts on the catalog shows at once.
        catalogSeconds: 0,
        galaxyStore: { publicKey, packageName, url },
        fetch: (input, init) =>
          (String(input).startsWith(url) ? galaxy.fetch : bridge.fetchFor(ledgerId))(input, init),
        now: bridge.now,
        onEvent: (event) => bridge.publish(ledgerId, event),
        logger,
      });
      running = { key, adminKey, server };
    }
    const { app } = await running.server;
    return new Hono().route(SERVER_PATH, app).route('/', otherStoreRoutes(galaxy, app, adminKey));
  }

  /** The address of the console, with a ticket that signs one browser in. */
  async function consoleAddress(): Promise<string | undefined> {
    await bridge
      .fetchFor()(DEMO_DATA_URL)
      .catch((error) =>
        logger.warn({ cause: describe(error) }, 'the console’s demo customers were not made'),
      );
    if (!running) return undefined;
    const { adminKey, server } = running;
    const { ticket } = await postAsOperator((await server).app, adminKey, '/console/link', {});
    return `${SERVER_PATH}/console#ticket=${ticket}`;
  }

  return new Hono()
    .use(`${BRIDGE_PATH}/*`, csrf())
    .route('/', bridge.routes)
    .get(CONSOLE_LINK_PATH, onlyFromThisComputer, async (c) => {
      const address = await consoleAddress();
      return address ? c.redirect(address) : c.text(NOT_OPEN, 503);
    })
    .all(`${SERVER_PATH}/*`, async (c) =>
      running
        ? new Hono().route(SERVER_PATH, (await running.server).app).fetch(c.req.raw)
        : c.text(NOT_OPEN, 503),
    );
}
