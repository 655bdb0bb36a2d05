import type { ProductSettings } from '../../checkout/ledger/types.js';
import type { CheckoutOptions } from '../../options.js';
import { SERVER_PATH } from '../bridge/messages.js';
import { guessProduct } from '../guess-product.js';
import { webPlansOfCustomer } from '../page/customer.js';
import type { Installed } from '../page/install.js';
import type { SellerSettings } from '../page/types.js';
import type { Sandbox } from '../types.js';
import { WARNINGS } from './warnings.js';

type Warn = (warning: string) => void;

function grantOf(product?: ProductSettings): string {
  const entitlements = ([] as string[]).concat(product?.entitlement ?? []).sort();
  return JSON.stringify([entitlements, product?.balance, product?.amount ?? 1]);
}

function compareProducts(app: CheckoutOptions, settings: SellerSettings, sandbox: Sandbox, warn: Warn): void {
  const ids = Object.keys(app.products ?? {});
  const onSale = sandbox.catalog().map(({ id }) => id);
  const missing = ids.filter((id) => !onSale.includes(id));
  if (missing.length > 0) warn(WARNINGS.notOnSale(missing));
  // An app with a server leaves the grants to it.
  if (app.serverUrl) return;
  const differing = Object.keys(settings.products).filter(
    (id) => grantOf(app.products?.[id]) !== grantOf(settings.products[id]),
  );
  if (differing.length > 0) warn(WARNINGS.otherGrants(differing));
}

/** With no settings file, the sandbox sells what the app names. */
function sellAppProducts({ products = {} }: CheckoutOptions, sandbox: Sandbox): void {
  const catalog = Object.entries(products).map(([id, product]) => guessProduct(id, product ?? {}));
  if (catalog.length > 0) sandbox.setCatalog(catalog, { remember: false });
}

/** The app's keys, so that a wrong one fails as on a TV. With none to compare them with, the sandbox's. */
function keysFor(
  app: CheckoutOptions,
  settings: SellerSettings,
  sandbox: Sandbox,
  warn: Warn,
): Partial<CheckoutOptions> {
  if (!app.serverUrl) {
    if (!app.securityKey) warn(WARNINGS.noKey);
    else if (settings.securityKey) return {};
    else if (app.securityKey !== sandbox.securityKey) warn(WARNINGS.uncheckedKey);
  }
  return { securityKey: sandbox.securityKey, securityKeyDev: sandbox.securityKeyDev };
}

/** The app's own outside plans, and those that the panel's website has sold. A server is told of the latter itself. */
function outsidePlansFor(
  { outsidePlans, account }: CheckoutOptions,
  { sandbox, serverFetch }: Installed,
  warn: Warn,
): CheckoutOptions['outsidePlans'] {
  const fromPanel = serverFetch ? async () => [] : () => webPlansOfCustomer(sandbox);
  if (!outsidePlans) return serverFetch ? undefined : fromPanel;
  // Left for createCheckout to refuse.
  if (typeof outsidePlans !== 'function') return outsidePlans;
  return async () => {
    try {
      const own = await outsidePlans();
      return Array.isArray(own) ? [...own, ...(await fromPanel())] : own;
    } catch (error) {
      if (!account) throw error;
      const plans = await fromPanel();
      warn(WARNINGS.ownPlansFailed);
      return plans;
    }
  };
}

/** The options that the app's checkout runs on in the preview. It warns where they differ from the settings. */
export function previewOptions(
  app: CheckoutOptions,
  settings: SellerSettings,
  installed: Installed,
  warn: Warn,
): CheckoutOptions {
  const { sandbox, serverFetch } = installed;
  const appId = settings.appId === undefined ? sandbox.appId : app.appId;
  if (String(appId) !== sandbox.appId) warn(WARNINGS.otherAppId(appId, sandbox.appId));
  if (settings.appId === undefined) sellAppProducts(app, sandbox);
  else compareProducts(app, settings, sandbox, warn);

  const { account } = app;
  sandbox.app.customerId = account ? () => account.userId() : app.customerId;
  sandbox.app.hasStagingServer = Boolean(app.serverUrlDev);
  if (!serverFetch && app.products) sandbox.app.products = app.products;

  const outsidePlans = outsidePlansFor(app, installed, warn);
  // The panel sets the TV's clock and zone.
  const shared = {
    ...app,
    appId,
    outsidePlans,
    now: sandbox.tvNow,
    zone: undefined,
    serverUrlDev: undefined,
  };
  if (serverFetch) return { ...shared, serverUrl: SERVER_PATH, fetch: serverFetch };
  if (app.serverUrl) warn(WARNINGS.serverLeftOut);
  return {
    ...shared,
    ...keysFor(app, settings, sandbox, warn),
    products: app.products ?? (app.serverUrl ? settings.products : undefined),
    serverUrl: undefined,
    fetch: sandbox.fetch,
  };
}
