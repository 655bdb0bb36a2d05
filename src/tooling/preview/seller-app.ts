import { readFileSync, statSync } from 'node:fs';
import type { Hono } from 'hono';
import { PREVIEW_PATH, SERVER_PATH } from '../../sandbox/bridge/messages.js';
import type { Project } from '../../settings/project.js';
import { CommandError } from '../error.js';
import { readBundle } from '../store/files.js';
import { framePage, prependTags, previewSettingsTag } from './pages.js';
import { hasSettingsFile, sellerSettings, wantsServer } from './project.js';
import { baseRoutes } from './routes.js';

const SCRIPT = { 'Content-Type': 'text/javascript; charset=utf-8' };
/** As a page asks for it, from any folder. */
const WEBAPIS_PATH = /\/(\$|%24)WEBAPIS\/webapis\/webapis\.js$/;

/** Not all of `/server/`, where the app may have files of its own. */
const SERVER_ROUTES = new RegExp(`^${SERVER_PATH}/(v1|cp|console)(/|$)`);
const OWN_SCRIPT_PATH = `${PREVIEW_PATH}/preview-script.js`;

/** What `preview --app` and the Vite plugin share. Each serves the app's own files in its own way. */
export interface SellerAppPreview {
  /** The preview's scripts, webapis.js and the server. */
  routes: Hono;
  withServer: boolean;
  /** Whether a path is for `routes`, and not one of the app's. */
  answers(path: string): boolean;
  /** The frame and the panel, around the page at this address. */
  frame(app: string): string;
  /** One of the app's pages with the sandbox in it. It reads the settings again, so an edit shows on reload. */
  withSandbox(html: string): string;
}

/** `script` is the seller's file of further stand-ins. It runs in each page, after the sandbox and before the app. */
export async function sellerAppPreview(
  load: () => Project,
  serverAsked: boolean,
  stopped?: AbortSignal,
  script?: string,
): Promise<SellerAppPreview> {
  if (script && !statSync(script, { throwIfNoEntry: false })?.isFile()) {
    throw new CommandError(`The preview script ${script} is not a file.`);
  }
  let project = load();
  const withServer = wantsServer(project, serverAsked);
  const routes = await baseRoutes(() => project, withServer, stopped);
  for (const name of ['sandbox.js', 'preview.js']) {
    routes.get(`${PREVIEW_PATH}/${name}`, (c) => c.body(readBundle(name).toString(), 200, SCRIPT));
  }
  if (script) routes.get(OWN_SCRIPT_PATH, (c) => c.body(readFileSync(script, 'utf8'), 200, SCRIPT));
  const scripts = [`${PREVIEW_PATH}/sandbox.js`, ...(script ? [OWN_SCRIPT_PATH] : [])];
  routes.get('*', async (c, next) =>
    WEBAPIS_PATH.test(c.req.path)
      ? c.body('// The sandbox has set `webapis` already.\n', 200, SCRIPT)
      : next(),
  );

  return {
    routes,
    withServer,
    answers: (path) =>
      path.startsWith(`${PREVIEW_PATH}/`) ||
      WEBAPIS_PATH.test(path) ||
      (withServer && SERVER_ROUTES.test(path)),
    frame(app) {
      const title = hasSettingsFile(project) ? project.settings.name : 'App';
      return framePage({ title, script: `${PREVIEW_PATH}/preview.js`, app });
    },
    withSandbox(html) {
      project = load();
      const settings = previewSettingsTag(project.settings, sellerSettings(project, withServer));
      return prependTags(html, settings + scripts.map((path) => `<script src="${path}"></script>`).join(''));
    },
  };
}
