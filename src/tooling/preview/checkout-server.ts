import { dirname, join } from 'node:path';
import { Hono } from 'hono';
import { csrf } from 'hono/csrf';
import { pino } from 'pino';
import { BRIDGE_PATH, SERVER_PATH } from '../../sandbox/bridge/messages.js';
import { createSandbox } from '../../sandbox/index.js';
import { createGalaxySandbox } from '../../sandbox/notifications/galaxy-store.js';
import { salesOptions } from '../../server/from-project.js';
import { type CheckoutServer, createCheckoutServer } from '../../server/index.js';
import type { Project } from '../../settings/project.js';
import { createBridge } from './bridge.js';
import { phoneRoutes } from './phone.js';

/** A name that cannot resolve: the bridge answers these calls, whatever their host. */
const DPI_URL = 'http://sandbox.invalid/openapi';

/** The real server, on the page's sandbox. Of the environment it takes only `ADMIN_KEY`: no DPI key, login or database. */
export function checkoutServerRoutes(project: () => Project, stopped?: AbortSignal): Hono {
  const logger = pino({ level: 'warn' });
  const bridge = createBridge(serverFor);
  const galaxy = createGalaxySandbox({ now: bridge.now });
  // No status call: these sales end with the process, and the ledger would go on asking about them.
  const { publicKey, packageName, url } = galaxy.options;
  let running: { key: string; server: Promise<CheckoutServer> } | undefined;

  const mount = ({ app }: CheckoutServer): Hono =>
    new Hono().route(SERVER_PATH, app).route('/', phoneRoutes(galaxy, app));

  function closeServer(): void {
    running?.server.then((server) => server.close()).catch(() => {});
    running = undefined;
  }
  stopped?.addEventListener('abort', closeServer);

  /** A Reset, or an edit to the settings, starts another server. */
  function serverFor(ledgerId: string): Promise<Hono> {
    const { file, settings, env } = project();
    const databaseUrl = `file:${join(dirname(file), 'data', 'preview', `${ledgerId}.db`)}`;
    const options = { ...salesOptions(settings), databaseUrl, adminKey: env.ADMIN_KEY };
    const key = JSON.stringify(options);
    if (running?.key !== key) {
      closeServer();
      const server = createCheckoutServer({
        ...options,
        securityKey: createSandbox().securityKey,
        auth: { mode: 'samsung-uid' },
        dpiUrl: DPI_URL,
        // So that a control which acts on the catalog shows at once.
        catalogSeconds: 0,
        galaxyStore: { publicKey, packageName, url },
        fetch: (input, init) =>
          (String(input).startsWith(url) ? galaxy.fetch : bridge.fetchFor(ledgerId))(input, init),
        now: bridge.now,
        onEvent: (event) => bridge.publish(ledgerId, event),
        logger,
      });
      running = { key, server };
    }
    return running.server.then(mount);
  }

  return new Hono()
    .use(`${BRIDGE_PATH}/*`, csrf())
    .route('/', bridge.routes)
    .all(`${SERVER_PATH}/*`, async (c) =>
      running ? mount(await running.server).fetch(c.req.raw) : c.text('Open the preview first.', 503),
    );
}
