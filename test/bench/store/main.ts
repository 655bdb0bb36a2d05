// `npm run bench [-- PART... --rounds N]`. It ends with 1 if a target is missed.
import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import type { Figure } from './figures.js';
import { heapSizes } from './heap.js';
import { keyFlood, keyTimes, keyTimesAtScale } from './keys.js';
import { launchTimes, launchWaits } from './launch.js';
import { nodeCounts } from './nodes.js';
import { paywallTimes } from './paywall.js';
import { appSize, librarySize } from './sizes.js';
import { keyWaitsInSync, syncCosts } from './sync.js';
import { realThrottle } from './throttle.js';

const PARTS: Record<string, (rounds?: number) => Promise<Figure[]>> = {
  throttle: realThrottle,
  launch: launchTimes,
  waits: launchWaits,
  keys: keyTimes,
  scale: keyTimesAtScale,
  flood: keyFlood,
  paywall: paywallTimes,
  nodes: nodeCounts,
  sync: syncCosts,
  history: keyWaitsInSync,
  heap: heapSizes,
  sizes: async () => [await appSize(), await librarySize()],
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string' } },
});
if (positionals.some((name) => !Object.hasOwn(PARTS, name)) || !/^[1-9]\d*$/.test(values.rounds ?? '1')) {
  console.error(`Usage: npm run bench -- [${Object.keys(PARTS).join('] [')}] [--rounds N]`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`);
for (const name of positionals.length ? positionals : Object.keys(PARTS)) {
  for (const { text, met } of await PARTS[name](values.rounds && Number(values.rounds))) {
    console.log(`${met === undefined ? '      ' : met ? 'met   ' : 'MISSED'} ${text}`);
    if (met === false) process.exitCode = 1;
  }
}
