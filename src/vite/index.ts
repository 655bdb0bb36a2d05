import type { Plugin } from 'vite';
import { buildForTv } from './build.js';
import { sandboxInDev } from './dev.js';
import { languagesModule } from './languages-module.js';
import { settingsModule } from './settings-module.js';

export interface TizenCheckoutOptions {
  /** In `vite dev`, puts the checkout server between the app and the sandbox. Settings with `serverUrl` always do. */
  server?: boolean;
  /** In `vite dev`, a script that runs before the app, to stand in for TV APIs that the sandbox lacks. No build has it. */
  previewScript?: string;
}

/**
 * Runs the app on the sandbox in `vite dev`, and makes `vite build` write what a Samsung TV can open.
 *
 * @example
 * export default defineConfig({ plugins: [react(), tizenCheckout()] });
 */
export function tizenCheckout({ server = false, previewScript }: TizenCheckoutOptions = {}): Plugin[] {
  return [settingsModule(), languagesModule(), sandboxInDev(server, previewScript), buildForTv()];
}

/** @alias Vite plugins are imported both ways. */
export default tizenCheckout;
