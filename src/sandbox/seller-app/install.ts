import type { CheckoutOptions } from '../../options.js';
import { installSandbox } from '../page/install.js';
import type { SellerSettings } from '../page/types.js';
import { isDpiUrl } from './dpi-url.js';
import { interceptFetch } from './fetch.js';
import { simulateBackKey } from './keys.js';
import { previewOptions } from './options.js';
import { addTizenStandIns } from './tizen.js';
import { WARNINGS, warningAbout } from './warnings.js';
import { addWebapisStandIns } from './webapis.js';
import { interceptXhr } from './xhr.js';

declare global {
  interface Window {
    /** `createCheckout` passes its options through this function, where there is one. */
    TIZEN_CHECKOUT_PREVIEW?(options: CheckoutOptions): CheckoutOptions;
  }
}

/** Puts the sandbox under an app that has no sandbox code, and keeps the app's calls from Samsung. */
export function installForSellerApp(settings: SellerSettings): void {
  const { appId, securityKey, securityKeyDev, catalog, withServer } = settings;
  const installed = installSandbox({ appId, securityKey, securityKeyDev, catalog }, withServer);
  const { sandbox, serverFetch } = installed;

  sandbox.app.products = settings.products;

  const warnings = new Set<string>();
  const warn = (warning: string): void => void warnings.add(warning);
  sandbox.warnings = () => Array.from(warnings);
  sandbox.subscribe((entry) => {
    const warning = warningAbout(entry, sandbox);
    if (warning) warn(warning);
  });

  // The seller's real server would call Samsung.
  const refuseServerCall: typeof fetch = async () => {
    warn(WARNINGS.serverBlocked);
    throw new TypeError(WARNINGS.serverBlocked);
  };
  const isDpi = (url: URL): boolean => isDpiUrl(url, settings.dpiUrl);
  interceptFetch(isDpi, sandbox.fetch, serverFetch ?? refuseServerCall);
  interceptXhr(isDpi, sandbox.fetch, warn);
  simulateBackKey();
  addTizenStandIns(sandbox);
  addWebapisStandIns(sandbox, warn);
  window.TIZEN_CHECKOUT_PREVIEW = (options) => previewOptions(options, settings, installed, warn);
}
