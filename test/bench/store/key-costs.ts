import { setTimeout as sleep } from 'node:timers/promises';
import { withBrowser } from './browser.js';
import type { Shop } from './shop.js';
import type { Tab } from './tab.js';

/** A remote's repeat, and a pause long enough for all that a press sets off: the glide and the new backdrop. */
const PACES = { held: { everyMs: 100, presses: 20 }, single: { everyMs: 700, presses: 6 } };
/** Enough to reach the part of the rail that glides, and to have the key's code compiled. */
const WARM_UP_PRESSES = 30;

export type Pace = keyof typeof PACES;

export interface KeyCosts {
  /** For each press: from keydown until the next frame's main-thread work is done, throttled. */
  delay: Record<Pace, number[]>;
  /** For each walk: the processor time of all the browser's processes, per press, unthrottled. */
  processor: Record<Pace, number[]>;
  /** The renderer's peak resident size. */
  peakMegabytes: number[];
}

/** Opens a page with focus on the first tile of a rail of at least 100. */
export type OpenRail = (tab: Tab) => Promise<void>;

/** A message that is posted in a frame's callback arrives once that frame's style, layout and paint are done. */
export const WATCH_KEYS = `window.delays = [];
addEventListener('keydown', ({ timeStamp }) => requestAnimationFrame(() => {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => delays.push(performance.now() - timeStamp);
  port2.postMessage(0);
}), true);`;

export const storeRail =
  (shop: Shop): OpenRail =>
  (tab) =>
    shop.launch(tab);

async function walk(tab: Tab, pace: Pace, presses = PACES[pace].presses): Promise<void> {
  for (let press = 0; press < presses; press++) {
    const sent = pace === 'held' ? tab.keyDown('ArrowRight', press > 0) : tab.press('ArrowRight');
    await Promise.all([sent, sleep(PACES[pace].everyMs)]);
  }
  if (pace === 'held') await sleep(PACES.single.everyMs);
}

function measure(open: OpenRail, costs: KeyCosts): Promise<void> {
  return withBrowser(async (openTab, processes) => {
    const tab = await openTab(1);
    await open(tab);
    await walk(tab, 'held', WARM_UP_PRESSES);
    let moved = WARM_UP_PRESSES;
    for (const pace of ['held', 'single'] as const) {
      const before = await processes.processorMs();
      await walk(tab, pace);
      costs.processor[pace].push(((await processes.processorMs()) - before) / PACES[pace].presses);
    }
    await tab.read(WATCH_KEYS);
    for (const pace of ['held', 'single'] as const) {
      await tab.throttled(() => walk(tab, pace));
      costs.delay[pace].push(...(await tab.read('delays.splice(0)')));
      moved += 2 * PACES[pace].presses;
    }
    if ((await tab.focusedItem()) !== `item_${moved}`) throw new Error('A press did not move the focus.');
    costs.peakMegabytes.push(await processes.rendererPeakMegabytes());
  });
}

/** The pages take turns, each in a browser of its own, so that a slow spell of the machine falls on all alike. */
export async function keyCostsOf(pages: OpenRail[], rounds: number): Promise<KeyCosts[]> {
  const all = pages.map((open) => ({
    open,
    costs: { delay: { held: [], single: [] }, processor: { held: [], single: [] }, peakMegabytes: [] },
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { open, costs } of round % 2 ? all.toReversed() : all) await measure(open, costs);
  }
  return all.map(({ costs }) => costs);
}

/** The four measures of a key, each with its name. */
export function measuresOf({ delay, processor }: KeyCosts): [string, number[]][] {
  return [
    ['Keydown to frame, held', delay.held],
    ['Keydown to frame, single', delay.single],
    ['Processor time, held', processor.held],
    ['Processor time, single', processor.single],
  ];
}
