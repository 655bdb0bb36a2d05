import { click } from './mouse.js';
import { catalogOf, expect, TYPES, test } from './tv.js';

const OK = 13;
const RIGHT = 39;
const DOWN = 40;

test('reaches the last of 250 products', async ({ tv }) => {
  await tv.launch({ settings: { sandboxCatalog: catalogOf(250) } });
  await expect(tv.page.getByText('1 of 250')).toBeVisible();
  await expect(tv.tile('item_0')).toBeFocused();
  for (let i = 0; i < 249; i++) await tv.page.keyboard.down('ArrowRight');
  await expect(tv.tile('item_249')).toBeFocused();
  await expect(tv.tile('item_249')).toBeInViewport({ ratio: 1 });
  await tv.press('ArrowRight', 'Enter');
  await expect(tv.page.getByRole('heading', { name: 'Item 249' })).toBeVisible();
  await expect(tv.button('Buy for $1.99')).toBeFocused();
});

test('draws as many nodes for 5,000 products as for 100, and drops no press', async ({ tv, page }) => {
  const nodes = [];
  await tv.open();
  for (const count of [100, 5000]) {
    await tv.sandbox('setCatalog', catalogOf(count, TYPES));
    await expect(page.getByText(`1 of ${(count / 4).toLocaleString('en-US')}`)).toBeVisible({
      timeout: 60_000,
    });
    // The large title follows a moment after the rails.
    await expect(page.locator('.hero h1')).toHaveText(/^Item/);
    nodes.push(await page.locator('#app *').count());
  }
  expect(nodes[1]).toBe(nodes[0]);
  await tv.hold(RIGHT, 300);
  await expect(tv.tile('item_1200')).toBeFocused();
});

test('a key moves along tiles that are already drawn, and the next one is filled afterwards', async ({
  tv,
  page,
}) => {
  await tv.launch({ settings: { sandboxCatalog: catalogOf(40) } });
  await expect(tv.tile('item_7')).toBeAttached();
  await tv.hold(RIGHT, 10);
  await expect(tv.tile('item_14')).toBeAttached();
  // This listener comes after the store's, which has drawn by then.
  await page.evaluate(() =>
    addEventListener('keydown', () => {
      const tiles = [...document.querySelectorAll('[data-index]')];
      window.atKey = tiles.map(({ dataset }) => Number(dataset.index)).sort((a, b) => a - b);
    }),
  );
  for (const [key, drawn, next] of [
    ['ArrowRight', [7, 8, 9, 10, 11, 12, 13, 14], 'item_15'],
    ['ArrowLeft', [8, 9, 10, 11, 12, 13, 14, 15], 'item_7'],
  ]) {
    await tv.press(key);
    expect(await page.evaluate(() => window.atKey)).toEqual(drawn);
    await expect(tv.tile(next)).toBeAttached();
  }
});

test('frees the tiles that a long walk leaves behind', async ({ tv, page }) => {
  const cdp = await page.context().newCDPSession(page);
  async function nodesAfter(presses: number) {
    for (let done = 0; done < presses; done += 10) {
      await tv.hold(RIGHT, 10);
      await tv.press('ArrowDown');
      await tv.hold(RIGHT, 10);
      await tv.press('ArrowUp');
    }
    await cdp.send('HeapProfiler.collectGarbage');
    return (await cdp.send('Memory.getDOMCounters')).nodes;
  }
  await tv.launch({ settings: { sandboxCatalog: catalogOf(1000, TYPES) } });
  await expect(tv.tile('item_0')).toBeFocused();
  const before = await nodesAfter(20);
  await nodesAfter(200);
  await expect(tv.tile('item_880')).toBeFocused();
  // Were they kept, they would be some 4,000 nodes.
  await expect.poll(() => nodesAfter(0)).toBeLessThan(before + 500);
});

test('walks a long history with a fixed number of rows', async ({ tv, page }) => {
  await tv.open();
  await page.evaluate(() => {
    for (let i = 0; i < 60; i++) window.sandbox.pay('coins_100');
    window.sandbox.advanceClock(1000);
  });
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '6000', { timeout: 60_000 });
  await tv.openPurchases();
  await tv.hold(DOWN, 59);
  await expect(page.getByText('60 of 60')).toBeVisible();
  await expect(tv.focused).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('article')).toHaveCount(9);
});

test('a held OK opens Details and never buys', async ({ tv, page }) => {
  await tv.open();
  await tv.sandbox('nextPayment', 'pay');
  for (let i = 0; i < 10; i++) await page.keyboard.down('Enter');
  await tv.hold(OK, 10);
  await page.keyboard.up('Enter');
  await expect(tv.button('Start free trial')).toBeFocused();
  expect(await tv.sandbox('invoices')).toEqual([]);
  await tv.press('Enter');
  await expect(tv.dialog).toContainText('Thank you');
});

test('an OK still held when the sheet closes does not buy again', async ({ tv, page }) => {
  await tv.open();
  await tv.sandbox('nextPayment', 'cancel');
  await tv.press('Enter');
  await page.keyboard.down('Enter');
  await expect.poll(async () => (await tv.sandbox('status')).nextPayment).toBeNull();
  await expect(tv.button('Start free trial')).toBeFocused();
  await tv.hold(OK, 10);
  await page.keyboard.up('Enter');
  await tv.press('Escape');
  await expect(tv.tile('premium_month')).toBeFocused();
  await expect(tv.sheet).toBeHidden();
});

test('remembers focus in each rail, and across screens', async ({ tv }) => {
  await tv.open();
  await expect(tv.tile('premium_month')).toBeFocused();
  await tv.press('ArrowRight', 'ArrowRight', 'ArrowDown');
  await expect(tv.tile('pass_day')).toBeFocused();
  await tv.press('ArrowRight', 'ArrowUp');
  await expect(tv.tile('sports_month')).toBeFocused();
  await tv.press('ArrowDown', 'Enter', 'Backspace');
  await expect(tv.tile('pass_weekend')).toBeFocused();
  await tv.openPurchases();
  await tv.press('Escape');
  await expect(tv.tile('sports_month')).toBeFocused();
});

test('focus follows its product when the catalog changes, and survives its removal', async ({ tv }) => {
  const catalog = catalogOf(40);
  await tv.launch({ settings: { sandboxCatalog: catalog } });
  await expect(tv.tile('item_0')).toBeFocused();
  await tv.press('ArrowRight', 'ArrowRight');
  await tv.sandbox('setCatalog', catalog.toReversed());
  await expect(tv.page.getByText('38 of 40')).toBeVisible();
  await expect(tv.tile('item_2')).toBeFocused();
  await tv.press('Enter');
  await tv.sandbox('setCatalog', catalog.slice(10, 15));
  await expect(tv.tile('item_14')).toBeFocused();
});

test('focus survives a product that goes while its payment is being prepared', async ({ tv, page }) => {
  await tv.open();
  // The order is saved before the sheet opens, and cannot be while this transaction lasts.
  await page.evaluate(async () => {
    const opening = indexedDB.open('tizen-checkout');
    await new Promise((opened) => opening.addEventListener('success', opened));
    const records = opening.result.transaction('records', 'readwrite').objectStore('records');
    const hold = () => records.count().addEventListener('success', hold);
    hold();
  });
  await tv.press('Enter', 'Enter');
  await expect(tv.focused).toHaveText('Opening checkout…');
  await tv.sandbox('setCatalog', catalogOf(3));
  await expect(tv.tile('item_0')).toBeFocused();
});

test('the mouse buys, in a window smaller than a TV', async ({ tv, page }) => {
  await page.setViewportSize({ width: 1100, height: 800 });
  await tv.open();
  await expect(tv.tile('kids_month')).toBeInViewport({ ratio: 1 });
  await page.mouse.click(700, 250);
  await expect(tv.tile('premium_month')).toBeFocused();
  await page.mouse.wheel(0, 100);
  await expect(tv.tile('pass_day')).toBeFocused();
  await click(tv.tile('pass_weekend'));
  await click(tv.button('Buy for $3.99'));
  await tv.sheet.getByRole('button', { name: 'Pay', exact: true }).click();
  await click(tv.button('Done'));
  await expect(tv.tile('pass_weekend')).toBeFocused();
  await click(tv.button('Purchases'));
  await expect(tv.button(/^Weekend Pass, Available until/)).toBeFocused();
});
