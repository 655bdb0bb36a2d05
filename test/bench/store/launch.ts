import { type OpenTab, withBrowser } from './browser.js';
import { type Figure, median, spread } from './figures.js';
import { buildFloor } from './floor.js';
import { type Shop, SYNCED, withShop } from './shop.js';

const ROUNDS = 11;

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

/** The TV is in the US, and Dutch has no shapes for dollars, so a first launch must make a formatter. */
const IN_DUTCH = "Object.defineProperty(navigator, 'language', { value: 'nl-NL' });";

/** From the start of navigation to a product on screen, in ms. Undefined if none comes before a call would time out. */
async function launch(openTab: OpenTab, shop: Shop, url: string, finished = 'true', script = '') {
  const tab = await openTab();
  await tab.goto(url, shop.tv + script, WATCH_PAINT);
  const time: number | undefined = await tab.read('painted');
  await tab.until(finished);
  await tab.idle();
  await tab.close();
  return time;
}

function compare(name: string, store: number[], floor: number[], limit: number): Figure {
  const ratio = median(store) / median(floor);
  return {
    text: `${name}: ${spread(store)}, ${ratio.toFixed(2)}× the floor's ${spread(floor)} (target: ${limit}×)`,
    met: ratio <= limit,
  };
}

export function launchTimes(rounds = ROUNDS): Promise<Figure[]> {
  return withShop({}, async (shop) => {
    const floor = { url: await buildFloor(shop), finished: undefined, script: '', first: [], later: [] };
    const store = { url: shop.url, finished: SYNCED, script: '', first: [], later: [] };
    const dutch = { ...store, script: IN_DUTCH, first: [], later: [] };
    const pages = [store, floor, dutch];

    // They take turns, so that a busy moment falls on all alike.
    for (let round = 0; round < rounds; round++) {
      for (const { url, finished, script, first, later } of round % 2 ? pages.toReversed() : pages) {
        await withBrowser(async (openTab) => {
          first.push(await launch(openTab, shop, url, finished, script));
          later.push(await launch(openTab, shop, url, finished, script));
        });
      }
    }
    return [
      compare('First launch', store.first, floor.first, 1.5),
      compare('First launch, with no price shapes', dutch.first, floor.first, 1.5),
      compare('Later launch', store.later, floor.later, 2.5),
      compare('Later launch, with no price shapes', dutch.later, floor.later, 2.5),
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
      await launch(openTab, shop, shop.url, SYNCED);
      hang();
      const later = await launch(openTab, shop, shop.url);
      return [
        { text: 'A first launch draws products with history and later pages unanswered', met: first > 0 },
        { text: 'A later launch draws products with every call unanswered', met: later > 0 },
      ];
    }),
  );
}
