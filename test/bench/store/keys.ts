import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { tempDir } from '../../support/temp-dir.js';
import { withBrowser } from './browser.js';
import { type Figure, median, spread } from './figures.js';
import { type Shop, withShop } from './shop.js';
import type { Key, Tab } from './tab.js';

const ROUNDS = 4;
const LIMIT_MS = 16;
/** A remote's repeat, and a pause long enough for all that a press sets off: the glide and the new backdrop. */
const PACES = { held: 100, single: 700 };
/** Faster than any remote, so that presses queue up. */
const FLOOD_MS = 10;

const times = (count: number, key: Key): Key[] => Array(count).fill(key);
/** Along one rail onto tiles never seen, through the other rails and back, and home. Every press moves focus. */
const WALK = [
  ...times(12, 'ArrowRight'),
  ...times(3, 'ArrowDown'),
  ...times(3, 'ArrowUp'),
  ...times(12, 'ArrowLeft'),
];

/** All that the main thread does from each press to the next. */
async function walk(tab: Tab, paceMs: number): Promise<number[]> {
  const costs: number[] = [];
  let before = await tab.busyMs();
  for (const key of WALK) {
    await Promise.all([paceMs === PACES.held ? tab.keyDown(key, true) : tab.press(key), sleep(paceMs)]);
    const after = await tab.busyMs();
    costs.push(after - before);
    before = after;
  }
  await tab.idle();
  return costs;
}

const MOVE_FOCUS = 'const next = document.activeElement === a ? b : a; next.focus();';
/** For scale: what a press costs pages that do less than any store could. */
const BARE_PAGES = {
  'only moves focus between two buttons': MOVE_FOCUS,
  'also glides them': `${MOVE_FOCUS} row.style.transform = next === a ? 'none' : 'translateX(420px)';`,
};

function walkBarePage(onKey: string): Promise<number[]> {
  const dir = tempDir({
    'index.html': `<!doctype html><div id="row" style="transition: transform 0.28s; will-change: transform">
      <button id="a">A</button><button id="b">B</button></div>
      <script>onkeydown = () => { ${onKey} return false; };</script>`,
  });
  return withBrowser(async (openTab) => {
    const tab = await openTab();
    await tab.goto(pathToFileURL(`${dir}/index.html`).href);
    await tab.idle();
    return walk(tab, PACES.held);
  });
}

/** Runs `work` on a launched store. It is left unthrottled, because a throttled tab takes a core even at rest. */
function withStore<T>(products: number, work: (tab: Tab, shop: Shop) => Promise<T>): Promise<T> {
  return withShop({ products }, (shop) =>
    withBrowser(async (openTab) => {
      const tab = await openTab(1);
      await shop.launch(tab);
      return work(tab, shop);
    }),
  );
}

async function dropsNoPress(tab: Tab, { catalog }: Shop): Promise<boolean> {
  const rail = catalog.filter(({ type }) => type === catalog[0].type);
  const presses = Math.min(200, rail.length - 2);
  const sent = [];
  for (let press = 0; press < presses; press++) {
    sent.push(tab.keyDown('ArrowRight', press > 0));
    await sleep(FLOOD_MS);
  }
  await Promise.all(sent);
  return (await tab.focusedItem()) === rail[presses].id;
}

export async function keyTimes(rounds = ROUNDS): Promise<Figure[]> {
  const [few, many] = [100, 5000].map((products) => ({ products, held: [], single: [] }));
  let kept = true;
  await withStore(few.products, (fewTab, fewShop) =>
    withStore(many.products, async (manyTab, manyShop) => {
      const stores = [
        { ...few, tab: fewTab, shop: fewShop },
        { ...many, tab: manyTab, shop: manyShop },
      ];
      // They take turns, so that a slow spell of the machine falls on both alike.
      for (let round = 0; round < rounds; round++) {
        for (const [pace, paceMs] of Object.entries(PACES)) {
          for (const store of round % 2 ? stores.toReversed() : stores) {
            store[pace].push(...(await store.tab.throttled(() => walk(store.tab, paceMs))));
          }
        }
      }
      for (const { tab, shop } of stores) kept &&= await tab.throttled(() => dropsNoPress(tab, shop));
    }),
  );
  const bare: Figure[] = [];
  for (const [name, onKey] of Object.entries(BARE_PAGES)) {
    const costs: number[] = [];
    for (let round = 0; round < rounds; round++) costs.push(...(await walkBarePage(onKey)));
    bare.push({ text: `Arrow key, held, on a page that ${name}: ${spread(costs, 1)}` });
  }
  const figures = Object.keys(PACES).flatMap((pace) => {
    const growth = median(many[pace]) / median(few[pace]) - 1;
    return [
      ...[few, many].map((size) => ({
        text: `Arrow key, ${pace}, ${size.products} products: ${spread(size[pace], 1)} (target: ${LIMIT_MS} ms)`,
        met: median(size[pace]) <= LIMIT_MS,
      })),
      {
        text: `Arrow key, ${pace}, from 100 to 5000 products: ${Math.round(growth * 100)}% more (target: within 20%)`,
        met: Math.abs(growth) <= 0.2,
      },
    ];
  });
  return [...figures, ...bare, { text: `A key that repeats every ${FLOOD_MS} ms drops no press`, met: kept }];
}
