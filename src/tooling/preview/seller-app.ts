import type { Hono } from 'hono';
import { PREVIEW_PATH } from '../../sandbox/bridge/messages.js';
import type { Project } from '../../settings/project.js';
import { readBundle } from '../store/files.js';
import { framePage, prependTags, previewSettingsTag } from './pages.js';
import { hasSettingsFile, sellerSettings, wantsServer } from './project.js';
import { baseRoutes } from './routes.js';

const SCRIPT = { 'Content-Type': 'text/javascript; charset=utf-8' };
/** As a page asks for it, from any folder. */
export const WEBAPIS_PATH = /\/(\$|%24)WEBAPIS\/webapis\/webapis\.js$/;

/** What `preview --app` and the Vite plugin share. Each serves the app's own files in its own way. */
export interface SellerAppPreview {
  /** The preview's scripts, webapis.js and the server. */
  routes: Hono;
  withServer: boolean;
  /** The frame and the panel, around the page at this address. */
  frame(app: string): string;
  /** One of the app's pages with the sandbox in it. It reads the settings again, so an edit shows on reload. */
  withSandbox(html: string): string;
}

export async function sellerAppPreview(
  load: () => Project,
  serverAsked: boolean,
  stopped?: AbortSignal,
): Promise<SellerAppPreview> {
  let project = load();
  const withServer = wantsServer(project, serverAsked);
  const routes = await baseRoutes(() => project, withServer, stopped);
  for (const name of ['sandbox.js', 'preview.js']) {
    routes.get(`${PREVIEW_PATH}/${name}`, (c) => c.body(readBundle(name).toString(), 200, SCRIPT));
  }
  routes.get('*', async (c, next) =>
    WEBAPIS_PATH.test(c.req.path)
      ? c.body('// The sandbox has set `webapis` already.\n', 200, SCRIPT)
      : next(),
  );

  return {
    routes,
    withServer,
    frame(app) {
      const title = hasSettingsFile(project) ? project.settings.name : 'App';
      return framePage({ title, script: `${PREVIEW_PATH}/preview.js`, app });
    },
    withSandbox(html) {
      project = load();
      const settings = previewSettingsTag(project.settings, sellerSettings(project, withServer));
      return prependTags(html, `${settings}<script src="${PREVIEW_PATH}/sandbox.js"></script>`);
    },
  };
}
