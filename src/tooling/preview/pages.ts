import type { PreviewSettings, SellerSettings } from '../../sandbox/page/types.js';
import type { Settings } from '../../settings/schema.js';
import { LANGUAGES } from '../../ui/text/language.js';
import { escapeHtml, scriptLiteral } from '../store/page.js';

interface Frame {
  title: string;
  /** The addresses of preview.js, and of the page to show in the frame. */
  script: string;
  app: string;
  icon?: string;
}

/** The page that holds the app in a frame, with the controls and the log around it. */
export function framePage({ title, script, app, icon = 'data:,' }: Frame): string {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${escapeHtml(title)} preview</title>
    <link rel="icon" href="${icon}">
  </head>
  <body data-app="${escapeHtml(app)}">
    <script src="${script}"></script>
  </body>
</html>
`;
}

/** In the page itself, since another site could load a script of its own and read the key from it. */
export function previewSettingsTag({ words, serverUrlDev }: Settings, seller?: SellerSettings): string {
  const languages = [...new Set([...LANGUAGES, ...Object.keys(words ?? {})])].sort();
  const settings: PreviewSettings = { languages, hasStagingServer: Boolean(serverUrlDev), seller };
  return `<script>window.CHECKOUT_PREVIEW = ${scriptLiteral(settings)};</script>`;
}

/** A byte order mark as Latin-1 or as text, then whatever must come before the first tag. */
const PROLOGUE = /^(\xEF\xBB\xBF|\uFEFF)?(\s|<!--.*?-->|<\?.*?>)*(<!doctype[^>]*>)?/is;

/** Puts tags before every script of a page, whether or not it has a `<head>`. */
export function prependTags(html: string, tags: string): string {
  return html.replace(PROLOGUE, (prologue) => prologue + tags);
}
