import type { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { SERVER_PATH } from '../../sandbox/bridge/messages.js';
import type { Project } from '../../settings/project.js';
import { buildStoreFiles, readBundle, type StoreFiles } from '../store/files.js';
import { withDynamicProducts } from '../store/made-up-catalog.js';
import { planPreview } from '../store/plan.js';
import { framePage, prependTags, previewSettingsTag } from './pages.js';
import { baseRoutes, decodePath } from './routes.js';

const PAGE = /\.html?$/i;
/** For the pages that products open, so that the controls go on working there. */
const SANDBOX_TAGS = '<script src="/settings.js"></script><script src="/sandbox.js"></script>';

async function previewFiles(project: Project, withServer: boolean): Promise<StoreFiles> {
  const plan = planPreview(project);
  if (withServer) {
    plan.app.checkout.serverUrl = SERVER_PATH;
    plan.catalog = withDynamicProducts(plan.catalog, project.settings.dynamicProducts);
  }
  const files = await buildStoreFiles(plan);
  for (const [path, content] of files) {
    if (!PAGE.test(path)) continue;
    const tags = previewSettingsTag(project.settings) + (path === 'index.html' ? '' : SANDBOX_TAGS);
    files.set(path, Buffer.from(prependTags(content.toString('latin1'), tags), 'latin1'));
  }
  const title = project.settings.name;
  const page = framePage({ title, script: 'preview.js', app: 'index.html', icon: 'icon.png' });
  return files.set('preview.html', Buffer.from(page)).set('preview.js', readBundle('preview.js'));
}

/** Serves the store from memory. Each page load reads the settings again, so an edit shows on reload. */
export async function storePreview(load: () => Project, withServer: boolean): Promise<Hono> {
  let project = load();
  let files = await previewFiles(project, withServer);
  const app = await baseRoutes(() => project, withServer);
  return app.get('*', async (c) => {
    const path = decodePath(c.req.url) || 'preview.html';
    if (PAGE.test(path)) {
      project = load();
      files = await previewFiles(project, withServer);
    }
    const content = files.get(path);
    if (!content) return c.notFound();
    const type = getMimeType(path.toLowerCase()) ?? 'application/octet-stream';
    return c.body(new Uint8Array(content), 200, { 'Content-Type': type });
  });
}
