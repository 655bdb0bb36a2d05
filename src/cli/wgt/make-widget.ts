import { appWidget } from './app-widget.js';
import type { Source } from './source.js';
import { storeWidget } from './store-widget.js';
import type { Widget } from './widget.js';

export async function makeWidget(source: Source): Promise<Widget> {
  return source.appDir === undefined ? storeWidget(source) : appWidget(source);
}
