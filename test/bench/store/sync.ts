import { setTimeout as sleep } from 'node:timers/promises';
import { withBrowser } from './browser.js';
import { type Figure, median, spread } from './figures.js';
import { type Shop, SYNCED, withShop } from './shop.js';

/** The cost of 1,000 invoices is a small difference between two launches, and needs several. */
const ROUNDS = 3;
const WAIT_ROUNDS = 1;
const KEY_EVERY_MS = 100;
const ANSWERED_MS = 200;

/** The main thread's time for a first launch, up to the end of its sync. */
function launchCost(shop: Shop): Promise<number> {
  return withBrowser(async (openTab) => {
    const tab = await openTab();
    await shop.launch(tab);
    return tab.busyMs();
  });
}

/** The longest that a key waits to be handled, from products on screen to the end of the sync. */
function longestWaits(shop: Shop): Promise<number[]> {
  return withBrowser(async (openTab) => {
    const longest = [];
    for (const _launch of ['first', 'later']) {
      const tab = await openTab();
      let listed = false;
      const stop = shop.sandbox.subscribe(({ name, summary }) => {
        listed ||= name === 'invoice/list' && summary.includes('EOF');
      });
      await tab.goto(shop.url, shop.tv);
      await tab.until('document.activeElement.dataset.itemId');
      const waits: Promise<number>[] = [];
      const pressing = setInterval(() => {
        const sent = performance.now();
        waits.push(
          tab.press(waits.length % 2 ? 'ArrowLeft' : 'ArrowRight').then(() => performance.now() - sent),
        );
      }, KEY_EVERY_MS);
      while (!listed) await sleep(KEY_EVERY_MS);
      await tab.until(SYNCED, 250);
      // A later launch shows no sign of its last commit, so the keys go on for a while.
      await sleep(2000);
      clearInterval(pressing);
      stop();
      longest.push(Math.max(...(await Promise.all(waits))));
      await tab.close();
    }
    return longest;
  });
}

export async function syncCosts(rounds = ROUNDS): Promise<Figure[]> {
  const costs = new Map([0, 1000, 10_000].map((invoices) => [invoices, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [invoices, times] of costs) times.push(await withShop({ invoices }, launchCost));
  }
  // The launch itself is taken off, or it would flatter the ratio.
  const [none, few, many] = [...costs.values()].map(median);
  const ratio = (many - none) / (few - none);
  return [
    {
      text: `Sync of 10000 invoices: ${Math.round(many - none)} ms, ${ratio.toFixed(1)}× the ${Math.round(few - none)} ms of 1000 (target: 12×)`,
      met: ratio <= 12,
    },
  ];
}

export async function keyWaitsInSync(rounds = WAIT_ROUNDS): Promise<Figure[]> {
  const waits: number[][] = [];
  for (let round = 0; round < rounds; round++) waits.push(await withShop({ invoices: 10_000 }, longestWaits));
  return ['first', 'later'].map((launch, index) => {
    const longest = waits.map((pair) => pair[index]);
    return {
      text: `Longest wait of a key in a ${launch} launch's sync of 10000: ${spread(longest)} (target: ${ANSWERED_MS} ms)`,
      met: median(longest) <= ANSWERED_MS,
    };
  });
}
