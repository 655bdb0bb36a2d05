import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { buildBundles, buildStore, demoSettings } from '../support/build-store.js';

const SCRIPTS = ['tizen-checkout.js', ...['', '.de', '.ar'].map((tag) => `tizen-checkout-ui${tag}.js`)];

const plan = (id, title, price, cycle) => ({ id, title, type: 'subscription', price, cycle });

/** Five ways to get `premium`, and one thing that does not give it. */
export const PLANS = [
  plan('month', 'Monthly', '9.99', { unit: 'month', every: 1, trialDays: 7 }),
  plan('year', 'Yearly', '95.99', { unit: 'month', every: 12 }),
  plan('quarter', 'Three months', '26.99', { unit: 'month', every: 3 }),
  { id: 'weekend', title: 'Weekend Pass', type: 'limited-period', price: '3.99', periodMinutes: 2880 },
  { id: 'life', title: 'Lifetime', type: 'non-consumable', price: '249.00' },
  { id: 'gems', title: 'Gems', type: 'consumable', price: '0.99' },
];

const premium = { entitlement: 'premium', image: 'art.webp' };
const products = {
  ...Object.fromEntries(PLANS.slice(0, 5).map(({ id }) => [id, premium])),
  gems: { balance: 'gems', amount: 50 },
};

/** A seller's app in plain script tags. It notes what its key handlers hear, and what the screens report. */
const PAGE = `<!doctype html><meta charset="utf-8"><link rel="icon" href="icon.png"><title>Flix</title>
<body><button id="other" class="button">Other</button><button id="watch">Watch</button>
${['settings.js', 'sandbox.js', ...SCRIPTS].map((name) => `<script src="${name}"></script>`).join('')}
<script>
  var heard = [], events = [], results = [];
  ['keydown', 'keypress', 'keyup'].forEach(function (type) {
    function note(event) { heard.push(type + ' ' + event.keyCode); }
    window.addEventListener(type, note);
    document.addEventListener(type, note, true);
  });
  var options = Object.assign({}, CHECKOUT_SETTINGS.checkout, CHECKOUT_SANDBOX.options);
  options.products = ${JSON.stringify(products)};
  var checkout = TizenCheckout.createCheckout(options);
  function setUpScreens(more) {
    window.screens = TizenCheckoutUI.createScreens(checkout, Object.assign({
      name: 'Flix', logo: 'logo.svg', onEvent: function (event) { events.push(event); },
      terms: 'https://example.com/terms', privacy: 'https://example.com/privacy', support: 'help@example.com',
    }, more));
  }
  function present(request) {
    screens.presentPaywall(Object.assign({ entitlement: 'premium' }, request)).then(function (result) {
      results.push(result.status);
    });
  }
  setUpScreens();
  watch.onclick = function () { present(); };
  watch.focus();
</script>`;

/** Builds that app, on the sandbox, and returns its address. */
export async function buildHost(): Promise<string> {
  const settings = { ...demoSettings, products: {}, sandboxCatalog: PLANS, dynamicProducts: undefined };
  const { dir } = await buildStore({ settings });
  await buildBundles('tizen-checkout', 'tizen-checkout-ui');
  for (const name of SCRIPTS) copyFileSync(join(PACKAGE_ROOT, 'lib/web', name), join(dir, name));
  copyFileSync(join(PACKAGE_ROOT, 'public/art/film_aurora.webp'), join(dir, 'art.webp'));
  writeFileSync(join(dir, 'host.html'), PAGE);
  return pathToFileURL(join(dir, 'host.html')).href;
}
