import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import { cors } from 'hono/cors';
import { ConnectionLost } from './dpi/wire.js';
import { LOGIN_PATH } from './login/endpoints.js';
import type { GalaxySandbox } from './notifications/galaxy-store.js';
import type { Sandbox } from './types.js';

export * from './index.js';
export type { PhoneOrder } from './notifications/galaxy-sales.js';
export {
  createGalaxySandbox,
  type GalaxyNotification,
  type GalaxySandbox,
  type GalaxySandboxOptions,
} from './notifications/galaxy-store.js';
export type { Notification } from './notifications/notification.js';
export {
  type CardChange,
  createWalletSandbox,
  type WalletSandbox,
  type WalletSandboxOptions,
} from './notifications/wallet.js';

const HOST = '127.0.0.1';

export interface SandboxServer {
  url: string;
  /** The operating zone. The staging zone is at `${url}/dev/openapi`. */
  dpiUrl: string;
  /** The login's issuer. */
  loginUrl: string;
  close(): Promise<void>;
}

/** Breaks off inside the body: a browser that has heard nothing at all quietly sends the request again. */
async function dropConnection(socket?: Socket): Promise<Response> {
  await new Promise<void>((resolve) =>
    socket ? socket.end('HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\n{', resolve) : resolve(),
  );
  socket?.destroy();
  return new Response('The connection dropped.', { status: 502 });
}

/** The sandbox's DPI and login as a Hono app. While the sandbox is offline it answers 503. */
export function sandboxRoutes(sandbox: Sandbox): Hono {
  // A file:// page has no origin to list, and may read the Date header only if told that it can.
  return new Hono().use(cors({ origin: '*', exposeHeaders: ['Date'] })).all('*', async ({ req, env }) => {
    const body = req.method === 'POST' ? await req.text() : undefined;
    try {
      return await sandbox.fetch(req.url, { method: req.method, headers: req.header(), body });
    } catch (error) {
      if (error instanceof ConnectionLost)
        return dropConnection((env as Partial<HttpBindings> | undefined)?.incoming?.socket);
      if (sandbox.status().online) throw error;
      return new Response('The sandbox is offline.', { status: 503 });
    }
  });
}

/**
 * Serves the sandbox's DPI and login to this machine alone, on a free port unless one is given. A `galaxyStore`
 * answers at `url` too.
 *
 * @example
 * const { dpiUrl, close } = await serveSandbox(createSandbox());
 */
export async function serveSandbox(
  sandbox: Sandbox,
  { port = 0, galaxyStore }: { port?: number; galaxyStore?: GalaxySandbox } = {},
): Promise<SandboxServer> {
  const app = new Hono();
  if (galaxyStore) app.get('/iap/*', ({ req }) => galaxyStore.fetch(req.url, { headers: req.header() }));
  app.route('/', sandboxRoutes(sandbox));
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  await once(server.listen(port, HOST), 'listening');
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}`;
  return {
    url,
    dpiUrl: `${url}/openapi`,
    loginUrl: url + LOGIN_PATH,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
