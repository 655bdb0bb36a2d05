// The entry of sandbox.js, which loads before the app: the ready-made store, or in a preview the seller's own.
import type {} from '../app/settings.js';
import { installSandbox } from './page/install.js';
import { installForSellerApp } from './seller-app/install.js';

function installForStore(): void {
  const settings = window.CHECKOUT_SETTINGS?.checkout;
  const { sandbox, serverFetch } = installSandbox(
    { appId: settings?.appId, catalog: window.CHECKOUT_SANDBOX_CATALOG },
    Boolean(settings?.serverUrl),
  );
  const { appId, tvNow: now, securityKey, securityKeyDev } = sandbox;
  const fetch = serverFetch ?? sandbox.fetch;
  window.CHECKOUT_SANDBOX = { options: { appId, fetch, now, securityKey, securityKeyDev } };
}

const seller = window.CHECKOUT_PREVIEW?.seller;
if (!seller) installForStore();
// A demo store under `preview --app` loads this script a second time.
else if (!('TIZEN_CHECKOUT_PREVIEW' in window)) installForSellerApp(seller);
