import { resolve } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import type { Connect, Plugin, ViteDevServer } from 'vite';
import { PREVIEW_PATH } from '../sandbox/bridge/messages.js';
import type { Project } from '../settings/project.js';
import { loadOwnOrDemo } from '../tooling/preview/project.js';
import { type SellerAppPreview, sellerAppPreview } from '../tooling/preview/seller-app.js';
import { projectFolder } from './project-folder.js';

const FRAME_PATH = `${PREVIEW_PATH}/`;

/** A tab that opens the app's root gets the panel. A TV sends no `Sec-Fetch-Dest`, and gets the app alone. */
function middleware({ routes, frame, answers }: SellerAppPreview, base: string): Connect.NextHandleFunction {
  const answer = getRequestListener(routes.fetch, { overrideGlobalObjects: false });
  return (request, response, next) => {
    const [path = '', query] = (request.url ?? '').split(/(\?.*)/);
    const headers = { 'Cache-Control': 'no-store', 'Content-Type': 'text/html; charset=utf-8' };
    if (path === base && request.headers['sec-fetch-dest'] === 'document') {
      response.writeHead(302, { ...headers, Location: FRAME_PATH + (query ?? '') }).end();
    } else if (path === FRAME_PATH) response.writeHead(200, headers).end(frame(base));
    else if (answers(path)) answer(request, response);
    else next();
  };
}

function restartOnChange(server: ViteDevServer, files: string[]): void {
  server.watcher.add(files);
  server.watcher.on('all', (_event, file) => {
    if (files.includes(resolve(file))) server.restart();
  });
}

export function sandboxInDev(serverAsked: boolean, script?: string): Plugin {
  let preview: SellerAppPreview;
  return {
    name: 'tizen-checkout:sandbox',
    apply: 'serve',
    // The preview's server keeps its databases there.
    config: () => ({ server: { watch: { ignored: ['**/data/preview/**'] } } }),
    async configureServer(server) {
      const folder = projectFolder(server.config.root);
      const load = (): Project => loadOwnOrDemo(folder);
      // Vite restarts inside one process, where the old checkout server would go on using the database.
      const stop = new AbortController();
      server.httpServer?.once('close', () => stop.abort());
      preview = await sellerAppPreview(load, serverAsked, stop.signal, script && resolve(folder, script));
      server.middlewares.use(middleware(preview, server.config.base));
      restartOnChange(server, [load().file, resolve(folder, '.env')]);
    },
    transformIndexHtml: { order: 'post', handler: (html) => preview.withSandbox(html) },
  };
}
