import { withBrowser } from './browser.js';
import type { Figure } from './figures.js';
import { withShop } from './shop.js';
import type { Key, Tab } from './tab.js';

const LIMIT_MB = 15;
/** The target says "flat". Each purchase rightly adds an invoice and an order, and the engine compiles more. */
const FLAT_MB = 1;
const SWEEP = 200;

/** JavaScript's heap and the engine's own for the DOM and styles, after collection. */
async function heapMegabytes(tab: Tab): Promise<number> {
  await tab.idle();
  for (let pass = 0; pass < 3; pass++) await tab.cdp.HeapProfiler.collectGarbage();
  const { usedSize, embedderHeapUsedSize = 0 } = await tab.cdp.Runtime.getHeapUsage();
  return (usedSize + embedderHeapUsedSize) / 1e6;
}

/** Out along a rail and back, then on to the next rail. */
async function browse(tab: Tab, keys: number) {
  for (let sweep = 0; sweep < keys / (2 * SWEEP); sweep++) {
    const sent: Key[] = [...Array(SWEEP).fill('ArrowRight'), ...Array(SWEEP).fill('ArrowLeft')];
    for (const key of [...sent, sweep % 6 < 3 ? 'ArrowDown' : 'ArrowUp'] as Key[]) await tab.press(key);
  }
}

async function buy(tab: Tab, purchases: number) {
  for (let count = 0; count < purchases; count++) {
    await tab.press('Enter');
    await tab.press('Enter');
    await tab.until('document.querySelector(".emblem.check")', 10);
    await tab.press('Enter');
  }
}

/** Neither the throttle nor DPI's delay changes what is kept, so both are off. */
export function heapSizes(): Promise<Figure[]> {
  return withShop({ products: 1000, dpiMs: 0 }, (shop) =>
    withBrowser(async (openTab) => {
      const tab = await openTab(1);
      await shop.takePayments(tab);
      await shop.launch(tab);
      const sizes = [await heapMegabytes(tab)];
      async function use(keys: number, purchases: number) {
        await browse(tab, keys);
        // Read here too, because leaving the screen would free what browsing had leaked.
        sizes.push(await heapMegabytes(tab));
        while ((await tab.focusedItem()) !== 'coins_100') await tab.press('ArrowDown');
        await buy(tab, purchases);
        while ((await tab.focusedItem()) !== shop.catalog[0].id) await tab.press('ArrowUp');
        sizes.push(await heapMegabytes(tab));
      }
      // The first use of each screen compiles its code, which is no leak.
      await use(400, 5);
      await use(5000, 100);
      const amount = await tab.read('document.querySelector("[data-balance=coins]").dataset.amount');
      if (amount !== '10500') throw new Error(`105 purchases of 100 coins left ${amount}.`);
      const [launched, , warm, browsed, bought] = sizes;
      return [
        {
          text: `Heap with 1000 products: ${launched.toFixed(1)} MB (target: ${LIMIT_MB})`,
          met: Math.max(...sizes) <= LIMIT_MB,
        },
        {
          text: `Heap in use: ${warm.toFixed(1)} MB, ${browsed.toFixed(1)} after 5000 keys, ${bought.toFixed(1)} after 100 purchases (limit: ${FLAT_MB} more)`,
          met: Math.max(browsed, bought) - warm <= FLAT_MB,
        },
      ];
    }),
  );
}
