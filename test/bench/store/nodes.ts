import { withBrowser } from './browser.js';
import type { Figure } from './figures.js';
import { withShop } from './shop.js';

const COUNT_NODES = `{
  let count = 0;
  for (const walker = document.createTreeWalker(document); walker.nextNode(); ) count++;
  count;
}`;

/** Nodes of every kind in the document, on the Store screen and then on Purchases. */
function countNodes(products: number, invoices: number): Promise<{ store: number; purchases: number }> {
  return withShop({ products, invoices, dpiMs: 0 }, (shop) =>
    withBrowser(async (openTab) => {
      const tab = await openTab(1);
      await shop.launch(tab);
      const store = await tab.read(COUNT_NODES);
      for (const key of ['ArrowUp', 'ArrowRight', 'Enter'] as const) await tab.press(key);
      await tab.until('document.querySelector(".receipt")');
      await tab.idle();
      return { store, purchases: await tab.read(COUNT_NODES) };
    }),
  );
}

export async function nodeCounts(): Promise<Figure[]> {
  const few = await countNodes(100, 100);
  const { store } = await countNodes(5000, 100);
  const { purchases } = await countNodes(100, 10_000);
  return [
    { text: `DOM nodes in Store: ${few.store} at 100 products, ${store} at 5000`, met: store === few.store },
    {
      text: `DOM nodes in Purchases: ${few.purchases} at 100 invoices, ${purchases} at 10000`,
      met: purchases === few.purchases,
    },
  ];
}
