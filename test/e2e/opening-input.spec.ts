// The input that opens a screen never also acts on it, and a sheet opens only for what the viewer saw and chose.
import { expect, test } from './guest.js';
import { offerSixPlans } from './habits.js';

const TYPES = 'events.map(({ type }) => type)';
const CHOSEN = 'events.filter(({ type }) => type === "selected").map(({ productId }) => productId)';

async function centreOf(locator): Promise<[number, number]> {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

for (const [target, key, call] of [
  ['document', 'Enter', 'present()'],
  ['window', 'Space', 'present()'],
  ['document', 'Enter', 'screens.presentStore({ productId: "gems" })'],
]) {
  test(`${key}, heard on the ${target} and not cancelled, only opens ${call}`, async ({ app }) => {
    await app.open();
    await app.run(`watch.remove(); ${target}.addEventListener('keydown', () => ${call}, { once: true })`);
    await app.press(key);
    await expect(app.focused).toHaveAttribute('data-pays');
    expect(await app.run(TYPES)).toEqual(['shown']);
    await app.press(key);
    await expect(app.sheet).toBeVisible();
  });
}

test('one unmarked repeat of an OK that opened it after a wait buys nothing', async ({ app, page }) => {
  await app.open();
  await app.run('watch.onclick = () => setTimeout(present); 0');
  await app.stopClock();
  await page.keyboard.down('Enter');
  await expect(app.tile('month')).toBeFocused();
  await app.run(`const repeat = new KeyboardEvent('keydown', { keyCode: 13, bubbles: true });
    document.activeElement.dispatchEvent(Object.defineProperty(repeat, 'timeStamp', { value: performance.now() }))`);
  await page.keyboard.up('Enter');
  expect(await app.run(TYPES)).toEqual(['shown']);
});

test('an OK that was pressed while the paywall was being drawn buys nothing', async ({ app }) => {
  await app.open();
  await app.run(`const early = ['keydown', 'keyup'].map((type) => new KeyboardEvent(type, { keyCode: 13, bubbles: true }));
    present();
    for (const event of early) document.activeElement.dispatchEvent(event)`);
  expect(await app.run(TYPES)).toEqual(['shown']);
});

/** Runs in the page: DPI answers only once `answer` is called, and fails while `down` is set. */
const gated = (options) => {
  const { fetch } = options;
  const gate = new Promise((answer) => Object.assign(window, { answer }));
  options.fetch = (...call) =>
    window.down ? Promise.reject(new TypeError('down')) : gate.then(() => fetch(...call));
};

async function expectOneOkToBeDropped(app) {
  await app.run('answer()');
  await expect(app.tile('month')).toBeFocused();
  await app.press('Enter');
  expect(await app.run(TYPES)).toEqual(['shown']);
  await app.run('later = 1000');
  await app.press('Enter');
  await expect(app.sheet).toBeVisible();
}

test('an OK that was meant for Try again pays nothing, though a spinner came between', async ({
  app,
  page,
}) => {
  await page.addInitScript('window.down = true');
  await app.launch({ setUp: gated });
  await app.press('Enter');
  await expect(app.button('Try again')).toBeFocused();
  await app.stopClock();
  await app.run('down = false; sandbox.setAccount("other"); sandbox.setCountry("CA"); checkout.sync(); 0');
  await expect(app.focused).toHaveText('One moment…');
  await expectOneOkToBeDropped(app);
});

test('a viewer who taps OK through a wait pays nothing as the cards appear', async ({ app }) => {
  await app.launch({ setUp: gated });
  await app.stopClock();
  await app.press('Enter', 'Enter');
  await expectOneOkToBeDropped(app);
});

test('a double click on the app opens no sheet for the card that appears under it', async ({ app, page }) => {
  await app.open();
  await app.run(
    `watch.style.cssText = 'position: fixed; left: 150px; top: 550px; width: 100px; height: 100px'`,
  );
  await page.mouse.dblclick(200, 600, { delay: 30 });
  await expect(app.tile('month')).toBeFocused();
  expect(await app.run(TYPES)).toEqual(['shown']);
});

test('with six plans, the row holds still under the pointer, and a click pays for that card', async ({
  app,
  page,
}) => {
  await app.open();
  await offerSixPlans(page);
  await app.press('Enter');
  const fourth = await centreOf(app.tile('weekend'));
  await page.mouse.move(...fourth, { steps: 4 });
  await expect(app.tile('weekend')).toBeFocused();
  await expect(app.overlay.locator('.track')).toHaveAttribute('style', /translateX\(0px\)/);
  await page.mouse.click(...fourth);
  await expect(app.sheet).toBeVisible();
  expect(await app.run(CHOSEN)).toEqual(['weekend']);
});

test('a click on a card whose terms are not shown only shows them', async ({ app, page }) => {
  await app.open();
  await offerSixPlans(page);
  await app.press('Enter');
  const { x, y } = await app.tile('week').boundingBox();
  await page.mouse.click(x + 20, y + 100);
  await expect(app.tile('week')).toBeFocused();
  await expect(app.tile('week')).toBeInViewport({ ratio: 1 });
  expect(await app.run(CHOSEN)).toEqual([]);
});
