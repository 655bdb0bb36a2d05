import type { Page } from '@playwright/test';
import { buildBundles } from '../support/build-store.js';
import { startPreview } from '../support/cli.js';
import { projectDir } from '../support/demo.js';
import { expect, type Tv, test } from './tv.js';

const HINT = 'Hold Up for sandbox controls';
const drawer = (page: Page) => page.getByRole('dialog', { name: 'Sandbox controls' });
const down = (rows: number) => Array(rows).fill('ArrowDown');

async function openControls({ page }: Tv) {
  const repeatUp = async () => {
    await page.keyboard.down('ArrowUp');
    return drawer(page).count();
  };
  await expect.poll(repeatUp, { intervals: [30], timeout: 60_000 }).toBe(1);
  await repeatUp();
  await page.keyboard.up('ArrowUp');
}

/** The labels that do not fit their buttons. */
const cutOff = (page: Page) =>
  page
    .locator('.sbx-panel button')
    .evaluateAll((all) =>
      all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.textContent),
    );

async function checkScreen(page: Page, name: string) {
  await page.screenshot({ path: test.info().outputPath(`${name}.png`) });
  expect(await cutOff(page)).toEqual([]);
}

test('the remote alone refunds, changes country, and gets its place back', async ({ tv, page }) => {
  await tv.open();
  await tv.buy(3);
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '100');
  const hint = await page.getByText(HINT).boundingBox();
  expect(hint.y + hint.height).toBeLessThanOrEqual(
    (await page.locator('.wallet > *').first().boundingBox()).y,
  );
  await checkScreen(page, 'hint');

  await openControls(tv);
  await expect(drawer(page).getByRole('button', { name: 'Store' })).toBeFocused();
  await checkScreen(page, 'store');
  await tv.press(...down(8), 'ArrowLeft');
  await expect(tv.focused).toHaveText('Refund');
  await tv.press('Enter');
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '0');
  await expect(tv.focused).toHaveText('Refund');
  await expect(tv.focused).toBeInViewport({ ratio: 1 });
  await checkScreen(page, 'invoices');

  await tv.press(...Array(6).fill('ArrowUp'), 'Enter');
  await expect(tv.focused).toHaveText('US · USD');
  await checkScreen(page, 'countries');
  await tv.press('Escape', 'Enter', 'ArrowUp');
  const [country] = (await tv.focused.textContent()).split(' ');
  expect(country).not.toBe('US');
  await tv.press('Enter');
  await expect(tv.focused).toHaveValue(country);
  expect(await tv.sandbox('status')).toMatchObject({ country });

  await tv.press('Escape');
  await expect(drawer(page)).toBeHidden();
  await expect(tv.dialog).toBeHidden();
  await expect(page.locator('#app :focus')).toBeVisible();
});

test('the remote injects a fault, fills the storage and switches an assumption', async ({ tv, page }) => {
  await tv.open();
  await tv.press('ArrowUp');
  const before = await tv.focused.elementHandle();
  await openControls(tv);
  await tv.press('ArrowRight', 'Enter', ...down(2), 'Enter', 'ArrowRight');
  await checkScreen(page, 'fault-menu');
  await tv.press('Enter', 'ArrowDown', 'ArrowRight', 'ArrowRight', 'Enter');
  await expect(page.getByRole('list', { name: 'Waiting faults' })).toHaveText(/reply lostAny call · always/);
  await checkScreen(page, 'faults');
  await tv.press('ArrowDown', 'Enter', 'ArrowDown', 'ArrowRight', 'Enter');
  expect(await tv.sandbox('faults')).toEqual([]);
  expect(await tv.sandbox('status')).toMatchObject({ storage: 'full' });
  await tv.press('ArrowLeft', 'Enter', ...Array(5).fill('ArrowUp'), 'ArrowRight', 'Enter');
  await tv.press('ArrowDown', 'ArrowRight', 'Enter');
  expect(await tv.sandbox('assumptions')).toMatchObject({ secondApply: 'refused' });
  await checkScreen(page, 'assumptions');
  await tv.press('Escape');
  expect(await before.evaluate((node) => node === document.activeElement)).toBe(true);
});

test('focus survives the loss of the control, and of the screen under the panel', async ({ tv, page }) => {
  await tv.open();
  await tv.press('Enter', 'Enter');
  await expect(tv.sheet).toBeVisible();
  await openControls(tv);
  await tv.press('Escape');
  await expect(tv.sheet.getByRole('button', { name: 'Pay', exact: true })).toBeFocused();
  await tv.press('Enter');
  await tv.dismiss('Thank you');

  await tv.sandbox('setAccount', 'somebody-else');
  await openControls(tv);
  await tv.press('ArrowDown');
  await expect(tv.focused).toHaveText('somebody-else');
  await tv.sandbox('setAccount', null);
  await tv.sandbox('setCountry', 'JP');
  await expect(drawer(page).locator(':focus')).toBeVisible();
  await expect(page.locator('[data-item-id]')).toHaveCount(0);
  await tv.press('Escape');
  await expect(page.locator('#app :focus')).toBeVisible();
});

test('neither a burst of Up nor presses with pauses open the controls', async ({ tv, page }) => {
  await tv.open();
  await tv.press('ArrowUp');
  const pressUp = (start: number, count: number, gap: number) =>
    page.evaluate(
      ([start, count, gap]) => {
        for (let i = 0; i < count * 2; i++) {
          const event = new KeyboardEvent(i % 2 ? 'keyup' : 'keydown', { keyCode: 38, bubbles: true });
          Object.defineProperty(event, 'timeStamp', { value: start + i * gap });
          document.activeElement.dispatchEvent(event);
        }
      },
      [start, count, gap],
    );
  await pressUp(1e6, 200, 1);
  await expect(drawer(page)).toBeHidden();
  await pressUp(2e6, 200, 80);
  await expect(drawer(page)).toBeHidden();
  // A held key, on a system that sends it as pairs.
  await pressUp(3e6, 30, 40);
  await expect(drawer(page)).toBeVisible();
});

test('full storage holds back apply, and outlasts a relaunch until it is mended', async ({ tv, page }) => {
  await tv.open();
  await tv.sandbox('setStorage', 'full');
  await tv.sandbox('pay', 'coins_100');
  await page.reload();
  await expect(page.getByText('storage-unavailable')).toBeVisible();
  expect(await tv.sandbox('invoices')).toMatchObject([{ applied: false }]);
  await tv.sandbox('setStorage', 'working');
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '100');
});

test('the preview has no hint in its frame, and every label fits', async ({ page }) => {
  await buildBundles();
  const preview = await startPreview(projectDir());
  try {
    await page.goto(preview.url);
    const store = page.frameLocator('iframe');
    await expect(store.locator('[data-item-id]:focus')).toBeVisible();
    await expect(store.getByText(HINT)).toHaveCount(0);
    await page.getByRole('button', { name: 'Charge', exact: true }).click();
    for (const name of ['Store', 'Faults', 'Assumptions']) {
      await page.getByRole('button', { name, exact: true }).click();
      await checkScreen(page, name);
    }
  } finally {
    await preview.stop();
  }
});
