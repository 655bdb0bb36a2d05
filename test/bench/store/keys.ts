import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { tempDir } from '../../support/temp-dir.js';
import { withBrowser } from './browser.js';
import { type Figure, median, spread } from './figures.js';
import { type Shop, withShop } from './shop.js';
import type { Key, Tab } from './tab.js';

const ROUNDS = 2;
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

/** For scale: what a press costs a page whose only work is to move focus between two plain buttons. */
function walkBarePage(): Promise<number[]> {
  const dir = tempDir({
    'index.html': `<!doctype html><button id="a">A</button><button id="b">B</button>
      <script>onkeydown = () => { (document.activeElement === a ? b : a).focus(); return false; };</script>`,
  });
  return withBrowser(async (openTab) => {
    const tab = await openTab();
    await tab.goto(pathToFileURL(`${dir}/index.html`).href);
    await tab.idle();
    return walk(tab, PACES.held);
  });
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
  const bare: number[] = [];
  let kept = true;
  for (let round = 0; round < rounds; round++) {
    bare.push(...(await walkBarePage()));
    for (const { products, held, single } of [few, many]) {
      await withShop({ products }, (shop) =>
        withBrowser(async (openTab) => {
          const tab = await openTab();
          await shop.launch(tab);
          held.push(...(await walk(tab, PACES.held)));
          single.push(...(await walk(tab, PACES.single)));
          kept &&= await dropsNoPress(tab, shop);
        }),
      );
    }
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
  return [
    ...figures,
    { text: `Arrow key, held, on a page of two buttons: ${spread(bare, 1)}` },
    { text: `A key that repeats every ${FLOOD_MS} ms drops no press`, met: kept },
  ];
}
