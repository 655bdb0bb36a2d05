import { LANGUAGES } from '../../../src/ui/text/language.js';
import { type OpenTab, withBrowser } from './browser.js';
import { compare, type Figure } from './figures.js';
import { buildFloor } from './floor.js';
import { type Shop, SYNCED, withShop } from './shop.js';

const ROUNDS = 3;
/** One for each kind of writing that costs a launch more: other fonts, joined letters, no spaces between words. */
const MEASURED = LANGUAGES.filter((tag) => ['ar', 'de', 'en', 'hi', 'ko', 'th'].includes(tag));

/** Marks the first product's title for Element Timing, which tells when a frame that holds it was presented. */
const WATCH_PAINT = `window.painted = new Promise((resolve) => {
  new PerformanceObserver((list) => resolve(list.getEntries()[0].renderTime)).observe({ type: 'element' });
  new MutationObserver((_, observer) => {
    const product = document.querySelector('[data-item-id]');
    if (!product) return;
    (product.querySelector('.tile-title') || product).setAttribute('elementtiming', 'product');
    observer.disconnect();
  }).observe(document, { childList: true, subtree: true });
  setTimeout(resolve, 8000);
});`;

const inLanguage = (tag: string) => `Object.defineProperty(navigator, 'language', { value: '${tag}' });`;

/** From the start of navigation to a product on screen, in ms. Undefined if none comes before a call would time out. */
async function launch(
  openTab: OpenTab,
  shop: Shop,
  url: string,
  { finished = 'true', script = '', forget = false } = {},
) {
  const tab = await openTab(1);
  const time: number | undefined = await tab.throttled(async () => {
    await tab.goto(url, shop.tv + script, WATCH_PAINT);
    return tab.read('painted');
  });
  await tab.until(finished);
  await tab.idle();
  if (forget) await tab.cdp.Storage.clearDataForOrigin({ origin: 'file://', storageTypes: 'all' });
  if (forget && (await tab.read('localStorage.length'))) throw new Error('The storage was not cleared.');
  await tab.close();
  return time;
}

export function launchTimes(rounds = ROUNDS): Promise<Figure[]> {
  return withShop({}, async (shop) => {
    const floor = { url: await buildFloor(shop), first: [], later: [] };
    const stores = MEASURED.map((tag) => ({
      tag,
      url: shop.url,
      finished: SYNCED,
      script: inLanguage(tag),
      first: [],
      later: [],
    }));

    // They take turns, so that a busy moment falls on all alike.
    for (let round = 0; round < rounds; round++) {
      const pages = [...stores.slice(0, 2), floor, ...stores.slice(2, 4), floor, ...stores.slice(4)];
      await withBrowser(async (openTab) => {
        // A browser's very first page also pays for starting its network and its fonts.
        await launch(openTab, shop, floor.url, { forget: true });
        for (const { url, first, later, ...page } of round % 2 ? pages.toReversed() : pages) {
          first.push(await launch(openTab, shop, url, page));
          later.push(await launch(openTab, shop, url, { ...page, forget: true }));
        }
      });
    }
    return [
      ...stores.map(({ tag, first }) =>
        compare(`First launch, ${tag}`, first, 'the floor', floor.first, 1.6),
      ),
      ...stores.map(({ tag, later }) => compare(`Later launch, ${tag}`, later, 'the floor', floor.later, 2)),
    ];
  });
}

/** What a launch waits for, shown by leaving the other calls unanswered. */
export function launchWaits(): Promise<Figure[]> {
  return withShop({ products: 300 }, (shop) =>
    withBrowser(async (openTab) => {
      const hang = () => shop.sandbox.injectFault({ call: '*', fault: 'hang', times: Infinity });
      shop.sandbox.clearFaults();
      const stop = shop.sandbox.subscribe(({ name }) => name === 'cont/list' && hang());
      shop.sandbox.injectFault({ call: 'invoice/list', fault: 'hang' });
      const first = await launch(openTab, shop, shop.url);
      stop();
      shop.mend();
      await launch(openTab, shop, shop.url, { finished: SYNCED });
      hang();
      const later = await launch(openTab, shop, shop.url);
      return [
        { text: 'A first launch draws products with history and later pages unanswered', met: first > 0 },
        { text: 'A later launch draws products with every call unanswered', met: later > 0 },
      ];
    }),
  );
}
