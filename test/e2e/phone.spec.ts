import { expect, test } from '@playwright/test';
import { buildBundles } from '../support/build-store.js';
import { startPreview } from '../support/cli.js';
import { projectDir } from '../support/demo.js';
import { click } from './mouse.js';

test('what is bought on a phone is owned on the TV, and managed in the Galaxy Store', async ({ page }) => {
  test.slow();
  await buildBundles();
  const preview = await startPreview(projectDir(), {}, '--server');
  const store = page.frameLocator('iframe');
  const tile = (id: string) => store.locator(`[data-item-id="${id}"]`);
  const coins = store.locator('[data-balance="coins"]');
  async function buyOnPhone(title: string) {
    await page.getByLabel('Galaxy Store item').selectOption({ label: title });
    await page.getByRole('button', { name: 'Buy on a phone' }).click();
    await expect(page.getByText(`Bought ${title} in the Galaxy Store.`)).toBeVisible();
  }

  try {
    await page.goto(preview.url);
    await expect(coins).toHaveAttribute('data-amount', '0');
    await expect(tile('premium_month')).toHaveAttribute('data-owned', 'false');

    await buyOnPhone('Lumen Premium');
    await expect(tile('premium_month')).toHaveAttribute('data-owned', 'true');
    await expect(tile('premium_year')).toHaveAttribute('data-owned', 'true');
    await buyOnPhone('500 Coins');
    await expect(coins).toHaveAttribute('data-amount', '500');

    await page.reload();
    await expect(coins).toHaveAttribute('data-amount', '500');
    await expect(tile('premium_month')).toBeFocused();
    await page.keyboard.press('Enter');
    await expect(store.getByText('Managed in the Galaxy Store')).toBeVisible();
    await expect(store.getByRole('button', { name: /Subscribe for/ })).toHaveCount(0);

    await page.keyboard.press('Escape');
    await click(store.getByRole('button', { name: 'Purchases', exact: true }));
    await expect(
      store.getByRole('button', { name: /Lumen Premium.*Managed in the Galaxy Store/ }),
    ).toBeVisible();
    await expect(store.getByRole('article', { name: /500 Coins.*\$3\.99/ })).toBeVisible();
    await expect(store.getByText('Cancel subscription')).toHaveCount(0);
  } finally {
    await preview.stop();
  }
});
