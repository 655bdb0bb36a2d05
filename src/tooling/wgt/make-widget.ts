import { appWidget } from './app-widget.js';
import { checkServerSecrets } from './secrets.js';
import type { Source } from './source.js';
import { storeWidget } from './store-widget.js';
import type { Widget } from './widget.js';

export async function makeWidget(source: Source): Promise<Widget> {
  const widget = await (source.appDir === undefined ? storeWidget(source) : appWidget(source));
  return { ...widget, findings: [...widget.findings, ...checkServerSecrets(widget.files, source.env)] };
}
