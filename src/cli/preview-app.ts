import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { describe } from '../dpi/error.js';
import { SERVER_PATH } from '../sandbox/bridge/messages.js';
import type { Project } from '../settings/project.js';
import { readBundle, type StoreFiles, storeFiles } from './store/files.js';
import { withDynamicProducts } from './store/made-up-catalog.js';
import { escapeHtml } from './store/page.js';
import { planPreview } from './store/plan.js';

function previewFiles(project: Project, withServer: boolean): StoreFiles {
  const plan = planPreview(project);
  if (withServer) {
    plan.app.checkout.serverUrl = SERVER_PATH;
    plan.catalog = withDynamicProducts(plan.catalog, project.settings.dynamicProducts);
  }
  const page = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${escapeHtml(project.settings.name)} preview</title>
    <link rel="icon" href="icon.png">
  </head>
  <body>
    <script src="preview.js"></script>
  </body>
</html>
`;
  return storeFiles(plan).set('preview.html', Buffer.from(page)).set('preview.js', readBundle('preview.js'));
}

/** Serves the store from memory. Each page load reads the settings again, so an edit shows on reload. */
export async function previewApp(load: () => Project, withServer: boolean): Promise<Hono> {
  let project = load();
  let files = previewFiles(project, withServer);
  const app = new Hono();
  if (withServer) {
    // On demand, so that the plain preview does not wait for the database drivers.
    const { previewServerApp } = await import('./preview-server/app.js');
    app.route(
      '/',
      previewServerApp(() => project),
    );
  }
  return app
    .get('*', (c) => {
      const path = c.req.path.slice(1) || 'preview.html';
      if (path.endsWith('.html')) {
        project = load();
        files = previewFiles(project, withServer);
      }
      const content = files.get(path);
      if (!content) return c.notFound();
      return c.body(new Uint8Array(content), 200, {
        'Content-Type': getMimeType(path.toLowerCase()) ?? 'application/octet-stream',
        'Cache-Control': 'no-store',
      });
    })
    .onError((error, c) => c.text(describe(error), 500));
}
