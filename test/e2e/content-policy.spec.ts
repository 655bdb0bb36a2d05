// An invisible screen never takes a key.
import { expect, test } from './guest.js';
import { hostUnderPolicy, storeUnderPolicy } from './policy.js';
import { Tv } from './tv.js';

/** As before Chromium 73. test/engines has the real thing. */
const NO_ADOPTED_SHEETS = 'delete Document.prototype.adoptedStyleSheets';
/** The sandbox, which tries a `<style>` first, gives that an ID. */
const NOTE_BLOCKED = `window.blocked = [];
  document.addEventListener('securitypolicyviolation', (event) => event.target.id || blocked.push(event.violatedDirective + ' ' + event.blockedURI))`;
const LOADED_FONTS = '[...document.fonts].filter(({ status }) => status === "loaded").length';

test("the screens need nothing that Tizen's default policy blocks", async ({ app, page, hostUrl }) => {
  await page.addInitScript(NOTE_BLOCKED);
  await page.goto(hostUnderPolicy(hostUrl));
  await app.poll('checkout.getState().status').toBe('ready');
  await app.press('Enter', 'ArrowDown', 'ArrowRight', 'Enter');
  await expect(app.dialog.locator('.qr')).toBeInViewport({ ratio: 1 });
  expect(await app.run(LOADED_FONTS)).toBe(3);
  await app.run('screens.close(); screens.presentStore({ productId: "gems" }); 0');
  await expect(app.button('Buy for $0.99')).toBeInViewport({ ratio: 1 });
  await expect(app.overlay.locator('.backdrop .art')).toBeVisible();
  expect(await app.run('blocked')).toEqual([]);
});

test('nor does the ready-made store', async ({ page }) => {
  await page.addInitScript(NOTE_BLOCKED);
  const tv = new Tv(page, await storeUnderPolicy());
  await tv.launch();
  await expect(tv.tile('item_0').locator('.art')).toBeInViewport({ ratio: 1 });
  await expect.poll(() => page.evaluate(LOADED_FONTS)).toBe(3);
  expect(await page.evaluate('blocked')).toEqual([]);
});

test('an old engine takes no key until the packaged style sheet has loaded', async ({
  app,
  page,
  hostUrl,
}) => {
  await page.addInitScript(NO_ADOPTED_SHEETS);
  await page.goto(hostUnderPolicy(hostUrl, { styleSheet: true }));
  await app.poll('checkout.getState().status').toBe('ready');
  await app.stopClock();
  await app.run(`present();
    for (const type of ['keydown', 'keyup']) document.activeElement.dispatchEvent(new KeyboardEvent(type, { keyCode: 13, bubbles: true }))`);
  await expect(app.tile('month')).toBeFocused();
  await expect(app.tile('month')).toBeInViewport({ ratio: 1 });
  expect(await app.run('[heard, events.map(({ type }) => type)]')).toEqual([[], ['shown']]);
});

test('with no styles at all it closes, and names the cure', async ({ app, page, hostUrl }) => {
  const errors = [];
  page.on('console', (message) => errors.push(message.text()));
  await page.addInitScript(NO_ADOPTED_SHEETS);
  await page.goto(hostUnderPolicy(hostUrl));
  await app.poll('checkout.getState().status').toBe('ready');
  await app.press('Enter');
  await app.poll('results').toEqual(['closed']);
  await app.run('screens.presentStore()');
  expect(await app.run('[events, document.activeElement.id]')).toEqual([[], 'watch']);
  expect(errors.filter((text) => /content policy.*Copy tizen-checkout-ui\.css/.test(text))).toHaveLength(2);
});
