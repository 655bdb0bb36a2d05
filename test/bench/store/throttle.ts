import { withBrowser } from './browser.js';
import { type Figure, median } from './figures.js';

const TIME_A_LOOP = `{
  const start = performance.now();
  for (let i = 0; i < 2e7; i++) window.sum = (window.sum + i) | 0;
  performance.now() - start;
}`;

/** The throttle works by interrupts, whose own cost can make it harsher than was asked, above all in a VM. */
export function realThrottle(): Promise<Figure[]> {
  return withBrowser(async (openTab) => {
    const medians = [];
    for (const throttle of [1, undefined]) {
      const tab = await openTab(throttle);
      const times = [];
      for (let run = 0; run < 9; run++) times.push(await tab.read(TIME_A_LOOP));
      medians.push(median(times));
      await tab.close();
    }
    return [{ text: `The throttle slows a plain loop ${(medians[1] / medians[0]).toFixed(1)}×` }];
  });
}
