import type { Plugin } from 'vite';
import { buildForTv } from './build.js';
import { sandboxInDev } from './dev.js';
import { settingsModule } from './settings-module.js';

export interface TizenCheckoutOptions {
  /** In `vite dev`, puts the checkout server between the app and the sandbox. Settings with `serverUrl` always do. */
  server?: boolean;
}

/** Runs the app on the sandbox in `vite dev`, and makes `vite build` write what a Samsung TV can open. */
export function tizenCheckout({ server = false }: TizenCheckoutOptions = {}): Plugin[] {
  return [settingsModule(), sandboxInDev(server), buildForTv()];
}

/** @alias Vite plugins are imported both ways. */
export default tizenCheckout;
