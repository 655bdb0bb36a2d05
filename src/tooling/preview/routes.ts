import { unescape as decodePercents } from 'node:querystring';
import { Hono } from 'hono';
import { describe } from '../../base/error.js';
import type { Project } from '../../settings/project.js';

/** What every preview starts from: nothing is cached, a mistake is shown as text, and the server is there if wanted. */
export async function baseRoutes(
  project: () => Project,
  withServer: boolean,
  stopped?: AbortSignal,
): Promise<Hono> {
  const app = new Hono()
    .use(async (c, next) => {
      await next();
      c.header('Cache-Control', 'no-store');
    })
    .onError((error, c) => c.text(describe(error), 500));
  if (!withServer) return app;
  // On demand, so that the plain preview does not wait for the database drivers.
  const { checkoutServerRoutes } = await import('./checkout-server.js');
  return app.route('/', checkoutServerRoutes(project, stopped));
}

/** The file that an address names. Hono's own `path` leaves `#`, `?` and `%` encoded. */
export function decodePath(url: string): string {
  return decodePercents(new URL(url).pathname.slice(1));
}
