import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { parseArgs } from 'node:util';
import type { Hono } from 'hono';
import { serverOptionsOf } from '../../server/from-project.js';
import { createCheckoutServer } from '../../server/index.js';
import { standardOutputLog } from '../../server/platform/log/standard-output.js';
import { loadProject } from '../../settings/project.js';
import { CommandError } from '../../tooling/error.js';
import { parsePort, startListening } from '../listen.js';

const DEFAULT_PORT = '8080';
/** Just under the 30 s that container platforms commonly allow. A sync that is cut off is safely repeated. */
const DRAIN_MS = 25_000;
const IDLE_SWEEP_MS = 50;
/** A request is small, so it arrives quickly. An idle connection outlasts a load balancer's usual 60 s. */
const TIMEOUTS = { headersTimeout: 30_000, requestTimeout: 30_000, keepAliveTimeout: 65_000 };

export const help = `Usage: tizen-checkout serve [--port N]

Runs the seller's server, which holds the DPI key and the ledger. It needs CHECKOUT_AUTH and
DPI_SECURITY_KEY in the environment or in .env; docs/server.md has the rest.
ADMIN_PORT moves the console, the operator's routes and the metrics to a port of their own.

  --port N    The port (default: PORT, else ${DEFAULT_PORT}; 0 takes any free one)`;

/** Takes no new connection, and lets the requests under way finish. */
async function drain(listener: Server): Promise<void> {
  const sweep = setInterval(() => listener.closeIdleConnections(), IDLE_SWEEP_MS);
  const limit = setTimeout(() => listener.closeAllConnections(), DRAIN_MS);
  await new Promise((resolve) => listener.close(resolve));
  clearInterval(sweep);
  clearTimeout(limit);
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { port: { type: 'string' } } });
  const project = loadProject();
  const { PORT = DEFAULT_PORT, HOST, ADMIN_PORT, ADMIN_HOST = HOST } = project.env;
  const port = values.port === undefined ? parsePort(PORT, 'PORT') : parsePort(values.port);
  const adminPort = ADMIN_PORT === undefined ? undefined : parsePort(ADMIN_PORT, 'ADMIN_PORT');
  if (adminPort && adminPort === port)
    throw new CommandError('ADMIN_PORT must differ from the port that TVs call.');
  const options = serverOptionsOf(project);
  const log = standardOutputLog();
  const { logger } = log;
  const server = await createCheckoutServer({
    ...options,
    logger,
    separateOperatorApp: adminPort !== undefined,
  });
  const listeners: Server[] = [];
  async function serve(app: Hono, onPort: number, host?: string): Promise<AddressInfo> {
    const listener = Object.assign(await startListening(app, onPort, host), TIMEOUTS);
    listeners.push(listener);
    return listener.address() as AddressInfo;
  }
  try {
    const admin =
      adminPort === undefined ? undefined : await serve(server.operatorApp, adminPort, ADMIN_HOST);
    const { address, port: taken } = await serve(server.app, port, HOST);
    // The handlers stay: npm passes on a Ctrl+C that the terminal has sent here already.
    const stop = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
    logger.info(
      { address, port: taken, adminPort: admin?.port, zone: options.zone, auth: options.auth.mode },
      'listening',
    );
    logger.info({ signal: await stop }, 'stopping');
  } finally {
    await Promise.all(listeners.map(drain));
    await server.close();
  }
  logger.info('stopped');
  await log.drain();
}
