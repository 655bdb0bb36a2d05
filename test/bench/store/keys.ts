import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import sharp from 'sharp';
import { PACKAGE_ROOT } from '../../../src/tooling/package-root.js';
import { withBrowser } from './browser.js';
import { compare, type Figure, median } from './figures.js';
import { buildFloorRail } from './floor-rail.js';
import { type KeyCosts, keyCostsOf, measuresOf, type OpenRail, storeRail } from './key-costs.js';
import { ARTWORK, withShop } from './shop.js';

const ROUNDS = 3;
/** Faster than any remote, so that presses queue up. */
const FLOOD = { everyMs: 10, presses: 200 };
const PHOTOS = 200;

const artworkFile = (path: string): string => join(PACKAGE_ROOT, 'test/support/demo/public', path);

function compareAll(
  what: string,
  costs: KeyCosts,
  baseName: string,
  base: KeyCosts,
  limit: number,
): Figure[] {
  return measuresOf(costs).map(([name, times], index) =>
    compare(`${name}, ${what}`, times, baseName, measuresOf(base)[index][1], limit),
  );
}

export function keyTimes(rounds = ROUNDS): Promise<Figure[]> {
  const url = buildFloorRail(ARTWORK.map(artworkFile).map((file) => ({ tile: file, backdrop: file })));
  const floorRail: OpenRail = (tab) => tab.goto(url).then(() => tab.idle());
  return withShop({ products: 100, oneRail: ARTWORK }, async (shop) => {
    const [store, floor] = await keyCostsOf([storeRail(shop), floorRail], rounds);
    return compareAll('100 products', store, 'the floor', floor, 1.25);
  });
}

/** A camera's picture in size and grain. Each name is a picture of its own to the build and to the browser. */
async function photoFiles(): Promise<Record<string, Buffer>> {
  const size = { width: 4000, height: 3000 };
  const grain = sharp({
    create: { ...size, channels: 3, background: 'grey', noise: { type: 'gaussian', mean: 128, sigma: 6 } },
  });
  const photo = await sharp(artworkFile(ARTWORK[0]))
    .resize(size)
    .composite([{ input: await grain.png({ compressionLevel: 0 }).toBuffer(), blend: 'overlay' }])
    .removeAlpha()
    .jpeg({ quality: 92 })
    .toBuffer();
  return Object.fromEntries(
    Array.from({ length: PHOTOS }, (_, index) => [`public/photo-${index}.jpg`, photo]),
  );
}

/** What a key costs with camera-sized pictures, and with a long rail, against the demo's pictures. */
export async function keyTimesAtScale(rounds = 1): Promise<Figure[]> {
  const files = await photoFiles();
  const names = Object.keys(files).map((path) => path.replace('public/', ''));
  return withShop({ products: 100, oneRail: ARTWORK }, (demoShop) =>
    withShop({ products: PHOTOS, oneRail: names, files }, (photoShop) =>
      withShop({ products: 5000, oneRail: ARTWORK, dpiMs: 0 }, async (longShop) => {
        const [demo, photos, long] = await keyCostsOf([demoShop, photoShop, longShop].map(storeRail), rounds);
        const [demoPeak, photoPeak] = [demo, photos].map(({ peakMegabytes }) =>
          Math.round(median(peakMegabytes)),
        );
        return [
          ...compareAll(`${PHOTOS} photos`, photos, 'the demo', demo, 1.2),
          {
            text: `The renderer's peak memory: ${photoPeak} MB with the photos, ${demoPeak} MB with the demo's pictures`,
          },
          ...compareAll('5000 products', long, 'the demo', demo, 1.2),
        ];
      }),
    ),
  );
}

export function keyFlood(): Promise<Figure[]> {
  return withShop({ products: 300, oneRail: ARTWORK }, (shop) =>
    withBrowser(async (openTab) => {
      const tab = await openTab();
      await shop.launch(tab);
      const sent = [];
      for (let press = 0; press < FLOOD.presses; press++) {
        sent.push(tab.keyDown('ArrowRight', press > 0));
        await sleep(FLOOD.everyMs);
      }
      await Promise.all(sent);
      const met = (await tab.focusedItem()) === `item_${FLOOD.presses}`;
      return [{ text: `A key that repeats every ${FLOOD.everyMs} ms drops no press`, met }];
    }),
  );
}
