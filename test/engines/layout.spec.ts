import { writeFileSync } from 'node:fs';
import { chromiumPath } from '../support/browser.js';
import type { Browser } from './browser.js';
import { expect, inLocale, test } from './fixtures.js';

/** Boxes that the styles place, as against those that are as wide as their text. */
const PLACED =
  '.header, .backdrop, .hero, .summary, .rail, .tile, .tile-frame, .tile-title, .terms, .card, .card .art, .receipt, .emblem';
/** Engines round letters differently, so of these only the height and the place down the page are compared. */
const TEXT = '.tab, .balance, .headline, .offer-line, .button, .dialog, .tile .badge, .receipt-price';
const TOLERANCE_PX = 4;

const STILL = `document.head.insertAdjacentHTML('beforeend', '<style>* { transition: none !important; animation: none !important }</style>')`;
const DRAWN = `document.fonts.ready.then(() => {
  const title = document.querySelector('.tile:focus .tile-title');
  const followed = !title || document.querySelector('.hero .headline').textContent === title.textContent;
  return followed && Array.from(document.images).every((image) => image.complete);
})`;
const BOXES = `Array.from(document.querySelectorAll('${PLACED}, ${TEXT}')).map((element) => {
  const { left, top, width, height } = element.getBoundingClientRect();
  return { name: element.className, sides: element.matches('${PLACED}') ? [top, height, left, width] : [top, height] };
})`;

/** Visits each screen, and returns its boxes and its picture. */
async function tour(tv: Browser, url: string, locale: string) {
  const screens = {};
  async function look(name: string) {
    await tv.poll(DRAWN).toBe(true);
    screens[name] = { boxes: await tv.run(BOXES), picture: await tv.screenshot() };
  }
  const onward = locale.startsWith('ar') ? 'Left' : 'Right';
  await tv.open(url, inLocale(locale));
  await tv.run(STILL);
  await tv.balance('coins').toBe('0');
  await look('store');
  await tv.press('OK');
  await look('details');
  await tv.run('window.sandbox.nextPayment("pay")');
  await tv.press('OK');
  await tv.poll('!!document.querySelector(".emblem.check")').toBe(true);
  await look('delivered');
  await tv.press('OK', 'Up', onward, 'OK');
  await tv.text('.card:focus').toContain('Lumen Premium');
  await look('purchases');
  await tv.press('Back', 'Down', 'Down', onward, onward, onward);
  await tv.focusedItem().toBe('film_ember');
  await look('moved');
  await tv.kill();
  return screens;
}

for (const locale of ['en-US', 'ar-AE']) {
  test(`is laid out as in the current browser, in ${locale}`, async ({ start, demoUrl }, info) => {
    const current = await tour(await start({ on: { path: chromiumPath, args: [] } }), demoUrl, locale);
    const old = await tour(await start(), demoUrl, locale);
    for (const [screen, { boxes, picture }] of Object.entries(old)) {
      writeFileSync(info.outputPath(`${screen}.png`), picture);
      writeFileSync(info.outputPath(`${screen}-current.png`), current[screen].picture);
      const wanted = current[screen].boxes;
      expect(boxes.length).toBeGreaterThan(5);
      expect(boxes.map(({ name }) => name)).toEqual(wanted.map(({ name }) => name));
      const moved = boxes
        .map(({ name, sides }, index) => ({ name, sides, wanted: wanted[index].sides }))
        .filter(({ sides, wanted }) => sides.some((side, at) => Math.abs(side - wanted[at]) > TOLERANCE_PX));
      expect.soft(moved, screen).toEqual([]);
    }
  });
}
