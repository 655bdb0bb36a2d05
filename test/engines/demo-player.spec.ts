import { hasDemoPlayer } from '../support/demo.js';
import { expect, test } from './fixtures.js';

const VIDEO = 'document.querySelector("video")';

test.skip(!hasDemoPlayer, "This clone no longer has the demo's player.");

test("the demo's clip plays and pauses, and Back or its end returns to the store", async ({
  start,
  demoUrl,
}) => {
  const tv = await start();
  await tv.open(demoUrl);
  async function play() {
    await tv.focusedItem().toBe('premium_month');
    await tv.run('location.assign("demo-player/index.html?title=%3Cb%3EEmber+Road")');
    await tv.poll(`${VIDEO}.currentTime > 0 && ${VIDEO}.videoWidth`).toBe(1280);
  }
  await play();
  await tv.text('h1').toBe('<b>Ember Road');
  await tv.press('Left', 'OK');
  expect(await tv.run(`${VIDEO}.paused`)).toBe(true);
  await tv.text(':focus').toBe('Play');
  await tv.press('Back');
  await play();
  await tv.run(`${VIDEO}.currentTime = ${VIDEO}.duration - 0.2`);
  await tv.focusedItem().toBe('premium_month');
});
