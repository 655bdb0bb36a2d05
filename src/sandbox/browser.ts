// The entry of sandbox.js, which loads before the app: the ready-made store, or in a preview the seller's own.
import type {} from '../app/settings.js';
import { webPlansOfCustomer } from './page/customer.js';
import { installSandbox } from './page/install.js';
import { installSignInSwitch } from './page/login.js';
import { installForSellerApp } from './seller-app/install.js';

function installForStore(): void {
  const settings = window.CHECKOUT_SETTINGS;
  const { sandbox, serverFetch, storage } = installSandbox(
    { appId: settings?.checkout.appId, catalog: window.CHECKOUT_SANDBOX_CATALOG },
    Boolean(settings?.checkout.serverUrl),
  );
  const own = window.CHECKOUT_ACCOUNT;
  if (settings && storage && !settings.signIn && !own) {
    sandbox.signInSwitch = installSignInSwitch(sandbox, settings, storage);
  }
  sandbox.app = {
    products: settings?.checkout.products ?? {},
    usesLogin: Boolean(settings?.signIn),
    customerId: own?.customerId,
  };

  const { appId, tvNow: now, securityKey, securityKeyDev } = sandbox;
  const calls = serverFetch
    ? { fetch: serverFetch }
    : { fetch: sandbox.fetch, outsidePlans: () => webPlansOfCustomer(sandbox) };
  window.CHECKOUT_SANDBOX = { options: { appId, now, securityKey, securityKeyDev, ...calls } };
}

const seller = window.CHECKOUT_PREVIEW?.seller;
if (!seller) installForStore();
// A demo store under `preview --app` loads this script a second time.
else if (!('TIZEN_CHECKOUT_PREVIEW' in window)) installForSellerApp(seller);
