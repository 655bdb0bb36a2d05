import { expect, test } from '@playwright/test';
import { buildBundles } from '../support/build-store.js';
import { startPreview } from '../support/cli.js';
import { projectDir } from '../support/demo.js';

test("a title is rented from its own rail, after DPI has asked the seller's server, and expires", async ({
  page,
}, info) => {
  test.slow();
  await buildBundles();
  const preview = await startPreview(projectDir(), {}, '--server');
  const rental = page.locator('[data-item-id="salt_road_rent"]');
  try {
    await page.goto(`${preview.url}index.html`);
    await expect(page.locator('[data-balance="coins"]')).toBeVisible();
    for (let rail = 0; rail < 4; rail++) await page.keyboard.press('ArrowDown');
    await expect(rental).toBeFocused();
    await expect(page.getByText('Rent or buy')).toBeVisible();
    await page.screenshot({ path: info.outputPath('rail.png'), animations: 'disabled' });
    await page.keyboard.press('Enter');
    await expect(page.getByRole('button', { name: /^Rent/ })).toBeFocused();
    await page.keyboard.press('Enter');
    await expect(page.locator('[data-sandbox-sheet]')).toContainText('The Salt Road');
    await page.keyboard.press('Enter');
    await expect(page.getByText('Thank you')).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(rental).toHaveAttribute('data-owned', 'true');
    expect(
      await page.evaluate(() => window.sandbox.log.filter(({ name }) => name === 'cp/verify')),
    ).toMatchObject([{ ok: true }]);

    await page.evaluate(() => window.sandbox.advanceClock(48 * 3_600_000));
    await expect(rental).toHaveAttribute('data-owned', 'false');
  } finally {
    await preview.stop();
  }
});
