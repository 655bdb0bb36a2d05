import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readBundle } from '../../../src/tooling/store/files.js';
import { buildBundles } from '../../support/build-store.js';
import { type OpenTab, withBrowser } from './browser.js';
import { compare, type Figure } from './figures.js';
import { WATCH_KEYS } from './key-costs.js';
import { type Shop, withShop } from './shop.js';

const ROUNDS = 5;
const SCRIPTS = ['tizen-checkout.js', 'tizen-checkout-ui.js'];
const APP = `<!doctype html><meta charset="utf-8"><body style="background: #111; color: white; font: 28px sans-serif">
  <h1>Flix</h1><button autofocus>Watch</button>`;

/** The demo's three passes give `all_access`. */
const WITH_PAYWALL = `${APP}${['settings.js', ...SCRIPTS].map((name) => `<script src="${name}"></script>`).join('')}
  <script>
    const checkout = TizenCheckout.createCheckout(CHECKOUT_SETTINGS.checkout);
    const screens = TizenCheckoutUI.createScreens(checkout, { name: 'Flix' });
    screens.prepare().then(() =>
      checkout.subscribe(({ status, syncing }) => { window.ready = status === 'ready' && !syncing; }));
    onkeydown = ({ key }) => { if (key === 'Enter') screens.presentPaywall({ entitlement: 'all_access' }); return false; };
  </script>`;

const BARE = `${APP}<style>
    main { position: fixed; inset: 0; display: flex; align-items: center; padding: 96px; background: #090b12 }
    main button { width: 480px; height: 348px; margin-right: 28px; border: 0; border-radius: 24px; background: #181c29; color: white; font: inherit }
    main b { display: block; font-size: 64px }
  </style><script>
    window.ready = true;
    const card = (days) => '<button data-item-id="' + days + '">Pass<b>$' + days + '.99</b>for ' + days + ' days</button>';
    onkeydown = ({ key }) => {
      document.querySelector('main')?.remove();
      if (key !== 'Enter') return false;
      document.body.insertAdjacentHTML('beforeend', '<main>' + [1, 2, 7].map(card).join('') + '</main>');
      document.querySelector('main button').focus();
      return false;
    };
  </script>`;

const CARDS = `(document.querySelector('tizen-checkout-screens')?.shadowRoot || document).querySelectorAll('[data-item-id]').length`;

/** From keydown to the end of the frame that holds the cards: the first time in a new process, and the second. */
async function openTwice(openTab: OpenTab, shop: Shop, page: string): Promise<number[]> {
  const tab = await openTab(1);
  const countCards = `addEventListener('keydown', () => requestAnimationFrame(() => { window.cards = ${CARDS}; }), true);`;
  await tab.goto(pathToFileURL(join(shop.dir, page)).href, shop.tv, WATCH_KEYS, countCards);
  await tab.until('window.ready');
  const times = [];
  for (const _opening of ['first', 'second']) {
    await tab.idle();
    await tab.read('delays.length = 0');
    await tab.throttled(() => tab.press('Enter').then(() => tab.until('delays.length', 200)));
    if ((await tab.read('cards')) !== 3)
      throw new Error(`The first frame of ${page} did not hold three cards.`);
    times.push(await tab.read('delays[0]'));
    await tab.press('Escape');
  }
  await tab.close();
  return times;
}

async function withPaywallPages<T>(work: (shop: Shop) => Promise<T>): Promise<T> {
  await buildBundles('tizen-checkout', 'tizen-checkout-ui');
  return withShop({ invoices: 0 }, (shop) => {
    for (const name of SCRIPTS) writeFileSync(join(shop.dir, name), readBundle(name));
    writeFileSync(join(shop.dir, 'paywall.html'), WITH_PAYWALL);
    writeFileSync(join(shop.dir, 'bare.html'), BARE);
    return work(shop);
  });
}

export function paywallTimes(rounds = ROUNDS): Promise<Figure[]> {
  return withPaywallPages((shop) =>
    withBrowser(async (openTab) => {
      const [ours, bare] = [[], []];
      for (let round = 0; round < rounds; round++) {
        ours.push(await openTwice(openTab, shop, 'paywall.html'));
        bare.push(await openTwice(openTab, shop, 'bare.html'));
      }
      return ['first opening, after prepare()', 'second opening'].map((opening, index) => {
        const [times, floor] = [ours, bare].map((pairs) => pairs.map((pair) => pair[index]));
        return compare(`The paywall's ${opening}`, times, 'the bare page', floor, 2);
      });
    }),
  );
}
