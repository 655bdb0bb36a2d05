import { expect, test } from './tv.js';

const web = (tv, control, ...args) => tv.page.evaluate(`sandbox.web.${control}(...${JSON.stringify(args)})`);
const subscribeOnTheWeb = (tv) => web(tv, 'subscribe', { entitlements: ['premium'], title: 'Web Premium' });

test('a plan from the web says who bills it and where to manage it, with no Cancel and no Buy', async ({
  tv,
  page,
}) => {
  await tv.open();
  await subscribeOnTheWeb(tv);
  const [{ manageUrl }] = await web(tv, 'plans');
  await expect(tv.tile('premium_month')).toContainText('Included with Web Premium');
  await tv.press('Enter');
  await expect(page.getByRole('main')).toContainText(
    /You already have a plan for this, billed by web\.example.*Manage it at/,
  );
  await expect(tv.button(/Subscribe|trial|Cancel/)).toHaveCount(0);
  await tv.press('ArrowRight', 'Enter');
  await tv.dismiss(manageUrl);

  await tv.press('Escape');
  await tv.openPurchases();
  await expect(tv.focused).toHaveAccessibleName(/^Web Premium, Renews .*, Billed by web\.example$/);
  await tv.press('Enter');
  await expect(tv.dialog).toContainText(manageUrl);
  await expect(tv.dialog.locator('.qr')).toBeVisible();
  await expect(page.getByText('Cancel subscription')).toHaveCount(0);
});

test("while the seller's API is down the viewer is told why no plan is sold, and can buy once it is back", async ({
  tv,
}) => {
  await tv.open();
  await web(tv, 'setFault', 'down');
  await tv.press('Enter', 'Enter');
  await tv.dismiss('could not check whether you already have a plan');
  await expect(tv.sheet).toBeHidden();
  await web(tv, 'setFault', null);
  await expect(async () => {
    await tv.button('Start free trial').click({ timeout: 1000 });
    await expect(tv.sheet).toBeVisible({ timeout: 5000 });
  }).toPass();
});

test('a viewer who is billed twice is told under Purchases, and can cancel the Samsung plan', async ({
  tv,
  page,
}) => {
  await tv.launch({ setUp: () => window.sandbox.pay('premium_month') });
  await expect(tv.tile('premium_month')).toHaveAttribute('data-owned', 'true');
  await subscribeOnTheWeb(tv);
  await tv.openPurchases();
  await expect(tv.focused).toHaveAccessibleDescription(
    /both renew.*cancel Lumen Premium, which Samsung bills/,
  );
  await tv.press('Enter');
  await expect(tv.dialog).toContainText('Cancel Lumen Premium?');
  await tv.press('ArrowRight', 'Enter');
  await tv.dismiss('Subscription cancelled');
  await expect(page.getByText('both renew')).toHaveCount(0);
  expect(await web(tv, 'plans')).toMatchObject([{ renews: true }]);
});

test('of two Samsung plans for one product, only one is cancelled', async ({ tv }) => {
  await tv.launch({ setUp: () => [1, 2].map(() => window.sandbox.pay('premium_month')) });
  await expect(tv.tile('premium_month')).toHaveAttribute('data-owned', 'true');
  await tv.openPurchases();
  await expect(tv.focused).toHaveAccessibleDescription(/both renew/);
  await tv.press('Enter', 'ArrowRight', 'Enter');
  await tv.dismiss('Subscription cancelled');
  const statuses = (await tv.sandbox('invoices')).map(({ subscription }) => subscription.status);
  expect(statuses.sort()).toEqual(['active', 'cancelled-by-buyer']);
});
