import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './tv.js';

test('has an autofocus element at launch, and no page scroll', async ({ tv, page }) => {
  await page.addInitScript(() =>
    addEventListener('pageshow', () => {
      window.focusedAtLaunch = document.activeElement.hasAttribute('autofocus');
    }),
  );
  await tv.open();
  expect(await page.evaluate(() => window.focusedAtLaunch)).toBe(true);
  expect(await page.evaluate(() => [document.body.scrollWidth, document.body.scrollHeight])).toEqual([
    1920, 1080,
  ]);
});

test('names say price and state, and each result takes the focus', async ({ tv }) => {
  await tv.open();
  await expect(tv.focused).toHaveRole('button');
  await expect(tv.focused).toHaveAccessibleName('Lumen Premium, $9.99 a month, 7-day free trial');
  await tv.press('Enter');
  await expect(tv.focused).toHaveAccessibleName('Start free trial');
  await expect(tv.focused).toHaveAccessibleDescription(/^Lumen Premium.*renews until you cancel/);

  await tv.sandbox('nextPayment', 'fail');
  await tv.press('Enter');
  await expect(tv.focused).toHaveAccessibleDescription(/did not go through.*Support code/);
  await tv.sandbox('nextPayment', 'pay');
  await tv.press('Enter', 'Enter');
  await expect(tv.focused).toHaveAccessibleDescription('Thank you Lumen Premium is ready for you.');
  await expect(tv.dialog).toHaveAccessibleName('Thank you');
  await tv.press('Enter');
  await expect(tv.focused).toHaveAccessibleName(
    /^Lumen Premium, \$9\.99 a month, Active, Free trial\. First payment /,
  );

  await tv.openPurchases();
  await expect(tv.focused).toHaveAccessibleName(
    /^Lumen Premium, Free trial\. First payment .*, Cancel subscription$/,
  );
  await tv.press('ArrowDown');
  await expect(tv.focused).toHaveAccessibleName(/^Lumen Premium, \$0\.00, Free trial, /);
  await tv.press('ArrowUp', 'ArrowUp', 'Enter');
  await expect(tv.focused).toHaveAccessibleDescription(/^Your purchases are up to date/);
});

test('no screen has a serious accessibility finding', async ({ tv, page }) => {
  async function check() {
    const { violations } = await new AxeBuilder({ page }).analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`)).toEqual([]);
  }
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await tv.open();
  await check();
  await tv.buy(0);
  await tv.press('Enter');
  await check();
  await tv.press('ArrowRight', 'Enter');
  await check();
  await tv.press('Enter');
  await expect(tv.dialog).toBeVisible();
  await check();
  await tv.back();
  await tv.sandbox('setAccount', null);
  await tv.sandbox('setOnline', false);
  await expect(tv.notice).toContainText('offline');
  await check();
});

test('a notice takes the focus for a moment, and then describes what had it', async ({ tv, page }) => {
  await tv.open();
  await tv.press('Enter', 'ArrowRight');
  await page.evaluate(() => {
    window.spoken = [];
    addEventListener('focusin', ({ target }) => window.spoken.push(target.textContent));
  });
  await tv.sandbox('setOnline', false);
  await expect
    .poll(() => page.evaluate(() => window.spoken))
    .toEqual([expect.stringMatching(/^You are offline/), 'Back']);
  await expect(tv.focused).toHaveAccessibleDescription(/^You are offline/);
});
