import { PLANS } from './host.js';
import { expect, test } from './tv.js';

const premium = { entitlement: 'premium' };
const settings = {
  sandboxCatalog: PLANS,
  dynamicProducts: undefined,
  products: { month: premium, year: premium, life: premium },
};

test('a subscriber is told that the plan keeps charging, and can cancel it after buying', async ({ tv }) => {
  await tv.launch({ settings, setUp: () => window.sandbox.pay('month') });
  await expect(tv.tile('month')).toHaveAttribute('data-owned', 'true');
  await tv.press('ArrowDown', 'ArrowDown', 'Enter');
  await expect(tv.focused).toHaveAccessibleDescription(/^Lifetime.*Monthly will keep charging you/);
  await tv.sandbox('nextPayment', 'pay');
  await tv.press('Enter');
  await expect(tv.dialog).toContainText(/Thank you.*Monthly will keep charging you/);
  await tv.press('ArrowRight', 'Enter', 'ArrowRight', 'Enter');
  await tv.dismiss('Subscription cancelled');
  expect(await tv.sandbox('invoices')).toContainEqual(
    expect.objectContaining({ subscription: expect.objectContaining({ status: 'cancelled-by-buyer' }) }),
  );
});

test('the plan that blocks another is named, with how and when to subscribe, and does not make it active', async ({
  tv,
}) => {
  await tv.launch({ settings, setUp: () => window.sandbox.pay('month') });
  await expect(tv.tile('month')).toHaveAttribute('data-owned', 'true');
  await expect(tv.tile('year')).toHaveAccessibleName('Yearly, $95.99 a year');
  await tv.press('ArrowRight', 'Enter');
  await expect(tv.page.getByRole('main')).not.toContainText(/Active|Included/);
  await expect(tv.focused).toHaveAccessibleDescription(
    /You have Monthly\. To change plans, cancel it.*paid time ends \w+ \d+.*under Purchases/,
  );
  await tv.press('ArrowRight', 'Enter', 'Enter', 'ArrowRight', 'Enter');
  await tv.dismiss('Subscription cancelled');
  await tv.press('Escape', 'ArrowLeft', 'Enter');
  await expect(tv.page.getByRole('main')).toContainText(
    /You can subscribe once it has ended\. Its paid time ends/,
  );
});

test('a better plan says what it replaces and what is lost, and asks before the sheet', async ({ tv }) => {
  const products = { month: premium, year: { ...premium, replaces: ['quarter'] }, quarter: premium };
  await tv.launch({ settings: { ...settings, products }, setUp: () => window.sandbox.pay('quarter') });
  await expect(tv.tile('quarter')).toHaveAttribute('data-owned', 'true');
  await tv.press('ArrowRight', 'Enter', 'Enter');
  await expect(tv.focused).toHaveAccessibleDescription(
    /\$95\.99 a year, starting today.*Three months will be cancelled.*(89|9\d) paid days of Three months.*no refund/,
  );
  await tv.dismiss('Before you pay');
  await tv.press('Enter');
  await tv.dismiss('Before you pay', 'Escape');
  await expect(tv.sheet).toBeHidden();

  await tv.sandbox('nextPayment', 'pay');
  await tv.press('Enter', 'ArrowRight', 'Enter');
  await expect(tv.dialog).toContainText(/Thank you.*Three months is being cancelled/);
  await expect
    .poll(async () => (await tv.sandbox('invoices')).map(({ subscription }) => subscription.status).sort())
    .toEqual(['active', 'cancelled-by-buyer']);
});

test('a plan can be cancelled though the catalog fails', async ({ tv }) => {
  await tv.launch({
    setUp: () => {
      window.sandbox.pay('premium_month');
      window.sandbox.injectFault({ call: 'cont/list', fault: 'html-error', times: 1000 });
    },
  });
  await expect(tv.button('Try again')).toBeFocused();
  await tv.openPurchases();
  await expect(tv.focused).toHaveAccessibleName(/Cancel subscription$/);
  await tv.press('Enter', 'ArrowRight', 'Enter');
  await tv.dismiss('Subscription cancelled');
});

test('a cancellation that fails says where else to cancel', async ({ tv }) => {
  await tv.launch({ setUp: () => window.sandbox.pay('premium_month') });
  await expect(tv.tile('premium_month')).toHaveAttribute('data-owned', 'true');
  await tv.sandbox('injectFault', { call: 'subscription/cancel', fault: 'html-error', times: 1000 });
  await tv.openPurchases();
  await tv.press('Enter', 'ArrowRight', 'Enter');
  await expect(tv.dialog).toContainText(/could not confirm.*samsungcheckout\.com.*TV’s settings/);
  await expect(tv.dialog.locator('.qr')).toHaveCount(1);
});

test('a sign-in page that fails to open is explained', async ({ tv }) => {
  await tv.launch({
    setUp: () => {
      window.sandbox.setAccount(null);
      window.webapis.sso.showAccountView = (_app, _shown, failed) =>
        failed({ name: 'UnknownError', message: 'No' });
    },
  });
  await expect(tv.button('Sign in')).toBeVisible();
  await tv.press('Enter', 'Enter', 'Enter');
  await tv.dismiss('Support code: sign-in-failed');
});

test('a plan that was taken out elsewhere is warned of before the sheet opens', async ({ tv }) => {
  await tv.launch({ settings });
  await expect(tv.balance('gems')).toBeVisible();
  await tv.press('ArrowDown', 'ArrowDown', 'Enter');
  await tv.sandbox('pay', 'year');
  await tv.press('Enter');
  await tv.dismiss('This offer has changed');
  await expect(tv.focused).toHaveAccessibleDescription(/Yearly will keep charging you/);
  await expect(tv.sheet).toBeHidden();
});
