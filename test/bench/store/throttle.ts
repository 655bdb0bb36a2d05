import { withBrowser } from './browser.js';
import { type Figure, median } from './figures.js';

const LOOP = `window.timeALoop = () => {
  const start = performance.now();
  for (let i = 0; i < 2e7; i++) window.sum = (window.sum + i) | 0;
  return performance.now() - start;
}; 0`;

/** The throttle works by interrupts, whose own cost can make it harsher than was asked, above all in a VM. */
export function realThrottle(): Promise<Figure[]> {
  return withBrowser(async (openTab) => {
    const tab = await openTab(1);
    const time = () => tab.read('timeALoop()');
    await tab.read(LOOP);
    // Both sides must run the same optimised code.
    for (let run = 0; run < 9; run++) await time();
    const ratios = [];
    for (let run = 0; run < 15; run++) ratios.push((await tab.throttled(time)) / (await time()));
    return [{ text: `The throttle slows a plain loop ${median(ratios).toFixed(1)}×` }];
  });
}
