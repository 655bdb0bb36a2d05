import { randomBytes } from 'node:crypto';
import { createSandbox, DEMO_CATALOG, serveSandbox } from '../../../src/sandbox/node.js';
import { buildStore, demoSettings } from '../../support/build-store.js';
import type { Tab } from './tab.js';

const DPI_MS = 150;
/** Only the server sells dynamic products. */
const SOLD = DEMO_CATALOG.filter(({ type }) => type !== 'dynamic');

/** The least of a TV. Its payment sheet is a call out of the page, which `Shop.takePayments` answers. */
const tvScript = (account: string) => `window.webapis = {
  billing: { buyItem(app, zone, details, done) { window.paid = done; pay(JSON.stringify([app, zone, details])); } },
  sso: { getLoginUid: () => ${JSON.stringify(account)} },
  productinfo: { getSystemConfig: () => 'US', getSmartTVServerType: () => 0 },
};`;

/** The demo's products with their artwork, then copies of them with none, as a seller's long tail would be. */
function catalogOf(count: number) {
  return Array.from({ length: count }, (_, index) => {
    const product = SOLD[index % SOLD.length];
    if (index < SOLD.length) return product;
    return { ...product, id: `item_${index}`, title: `${product.title} ${index}` };
  });
}

/** The demo's pictures, as its settings name them. */
export const ARTWORK: string[] = Object.values(demoSettings.products).flatMap(({ image }) => image ?? []);

/** Films, which share a rail, with the pictures dealt out among them. */
function railOf(count: number, pictures: string[]) {
  const ids = Array.from({ length: count }, (_, index) => `item_${index}`);
  const description = 'A lone pilot follows the northern lights to the edge of the map.';
  return {
    catalog: ids.map((id, index) => ({ id, title: `Film ${index}`, type: 'non-consumable', price: '4.99' })),
    products: Object.fromEntries(
      ids.map((id, index) => [id, { description, image: pictures[index % pictures.length] }]),
    ),
  };
}

interface ShopOptions {
  products?: number;
  invoices?: number;
  dpiMs?: number;
  /** Puts all products in one rail, with these pictures and no history. */
  oneRail?: string[];
  files?: Record<string, Buffer>;
}

/** A store built with real settings, and its DPI in this process, where none of its work is the page's. */
async function openShop({
  products = 100,
  oneRail,
  invoices = oneRail ? 0 : 20,
  dpiMs = DPI_MS,
  files,
}: ShopOptions) {
  const securityKey = randomBytes(32).toString('base64');
  const { appId } = demoSettings;
  const { catalog, ...shown } = oneRail ? railOf(products, oneRail) : { catalog: catalogOf(products) };
  const sandbox = createSandbox({ appId, securityKey, catalog });
  const { account } = sandbox.status();

  // A history that was delivered before: one film, one pass and one subscription, and otherwise top-ups.
  const lasting = ['film_aurora', 'pass_day', 'sports_month'];
  for (let index = 0; index < invoices; index++) {
    const InvoiceID = sandbox.pay(lasting[index] ?? 'coins_100');
    const body = JSON.stringify({ AppID: appId, InvoiceID, CustomID: account, CountryCode: 'US' });
    const headers = { 'Content-Type': 'application/json', Accept: 'application/json' };
    await sandbox.fetch('http://dpi.invalid/openapi/invoice/apply', { method: 'POST', headers, body });
  }
  if (sandbox.invoices().some(({ applied }) => !applied)) throw new Error('The history was not applied.');

  const mend = () => {
    sandbox.clearFaults();
    if (dpiMs) sandbox.injectFault({ call: '*', fault: 'latency', ms: dpiMs, times: Infinity });
  };
  mend();
  const { dpiUrl, close } = await serveSandbox(sandbox);
  const settings = { ...demoSettings, ...shown, sandbox: false, dynamicProducts: undefined, dpiUrl };
  const { url, dir } = await buildStore({ settings, files, env: { DPI_SECURITY_KEY: securityKey } });
  const tv = tvScript(account);

  return {
    ...{ sandbox, catalog, dpiUrl, url, dir, tv, mend, close },
    /** Launches the store, and waits until it has the whole catalog and history and has come to rest. */
    async launch(tab: Tab) {
      await tab.goto(url, tv);
      const counted = `document.querySelector('h2 small')?.textContent === '1 of ${products.toLocaleString('en-US')}'`;
      await tab.until(oneRail ? counted : SYNCED, 250);
      await tab.idle();
    },
    async takePayments({ cdp }: Tab) {
      await cdp.Runtime.enable();
      await cdp.Runtime.addBinding({ name: 'pay' });
      cdp.Runtime.bindingCalled(({ payload }) => {
        const answer = (result) => cdp.Runtime.evaluate({ expression: `paid(${JSON.stringify(result)})` });
        sandbox.webapis.billing.buyItem(...JSON.parse(payload), answer);
      });
    },
  };
}

/** The header shows balances once both lists are in. */
export const SYNCED = 'document.querySelector("[data-balance]")';

export type Shop = Awaited<ReturnType<typeof openShop>>;

export async function withShop<T>(size: ShopOptions, work: (shop: Shop) => Promise<T>) {
  const shop = await openShop(size);
  return work(shop).finally(shop.close);
}
