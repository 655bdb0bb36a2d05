import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { describe } from '../dpi/error.js';
import type { Project } from '../settings/project.js';
import { readBundle, type StoreFiles, storeFiles } from './store/files.js';
import { escapeHtml } from './store/page.js';
import { planPreview } from './store/plan.js';

function previewFiles(project: Project): StoreFiles {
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
  return storeFiles(planPreview(project))
    .set('preview.html', Buffer.from(page))
    .set('preview.js', readBundle('preview.js'));
}

/** Serves the store from memory. Each page load reads the settings again, so an edit shows on reload. */
export function previewApp(load: () => Project): Hono {
  let files = previewFiles(load());
  return new Hono()
    .get('*', (c) => {
      const path = c.req.path.slice(1) || 'preview.html';
      if (path.endsWith('.html')) files = previewFiles(load());
      const content = files.get(path);
      if (!content) return c.notFound();
      return c.body(new Uint8Array(content), 200, {
        'Content-Type': getMimeType(path.toLowerCase()) ?? 'application/octet-stream',
        'Cache-Control': 'no-store',
      });
    })
    .onError((error, c) => c.text(describe(error), 500));
}
