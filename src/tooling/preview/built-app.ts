import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { serveStatic } from '@hono/node-server/serve-static';
import { DOMParser } from '@xmldom/xmldom';
import type { Hono } from 'hono';
import type { Project } from '../../settings/project.js';
import { CommandError } from '../error.js';
import { isSecretFile } from '../wgt/secrets.js';
import { decodePath } from './routes.js';
import { sellerAppPreview } from './seller-app.js';

/** This also matches `..`, and so any path out of the folder. */
const HIDDEN = /(^|[\\/])\./;
/** A larger file is no certificate, and may be a film that is too large to read for each request. */
const LARGEST_SECRET_BYTES = 1_000_000;

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() === true;
const isSecret = (file: string): boolean => statSync(file).size < LARGEST_SECRET_BYTES && isSecretFile(file);

/** The page that a TV would open, as an address from the app's root. */
function startPage(dir: string): string {
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new CommandError(
      `${dir} is not a folder. Build your app, and give --app the folder that the build wrote.`,
    );
  }
  const file = join(dir, 'config.xml');
  const config = isFile(file)
    ? new DOMParser().parseFromString(readFileSync(file, 'utf8'), 'text/xml')
    : undefined;
  const page = config?.getElementsByTagName('content')[0]?.getAttribute('src') || 'index.html';
  const url = new URL(page, 'file:///');
  if (url.protocol !== 'file:' || !isFile(join(dir, decodePath(url.href)))) {
    throw new CommandError(`${dir} has no ${page}. Give --app the folder that your app's build wrote.`);
  }
  return url.pathname + url.search + url.hash;
}

/** Serves the seller's built app from its folder, with the sandbox in each of its pages. */
export async function builtAppPreview(
  dir: string,
  load: () => Project,
  serverAsked: boolean,
  script?: string,
): Promise<Hono> {
  const start = startPage(dir);
  const { routes, frame, withSandbox } = await sellerAppPreview(load, serverAsked, undefined, script);
  return routes
    .get('/', (c) => (c.req.header('Sec-Fetch-Dest') === 'iframe' ? c.redirect(start) : c.html(frame(start))))
    .get('*', async (c, next) => {
      const named = decodePath(c.req.url);
      const path = named.endsWith('/') ? `${named}index.html` : named;
      const file = join(dir, path);
      if (HIDDEN.test(path) || !isFile(file) || isSecret(file)) return c.notFound();
      // A template that the app fetches is not a page.
      const isPage = /\.html?$/i.test(path) && c.req.header('Sec-Fetch-Dest') !== 'empty';
      if (isPage) return c.html(withSandbox(readFileSync(file, 'utf8')));
      return serveStatic({ path: file })(c, next);
    });
}
