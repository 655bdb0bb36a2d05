import { expect, type Tv, test } from './tv.js';

const exits = (tv: Tv) => tv.page.evaluate(() => sandbox.log.filter(({ name }) => name === 'exit').length);

function setHidden(tv: Tv, hidden: boolean) {
  return tv.page.evaluate((value) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, hidden);
}

test('Back goes back one screen at a time, and only Yes exits', async ({ tv }) => {
  await tv.open();
  await tv.buy(2);
  await tv.openPurchases();
  await tv.press('Enter');
  await expect(tv.button('Open')).toBeFocused();
  await tv.back();
  await expect(tv.button(/^The Last Aurora/)).toHaveClass('card');
  await tv.back();
  await expect(tv.tile('premium_month')).toBeFocused();
  await tv.back();
  await expect(tv.button('No, stay')).toBeFocused();
  await tv.back();
  await expect(tv.dialog).toBeHidden();
  await tv.back();
  await tv.press('ArrowUp', 'Tab');
  await tv.dismiss('Leave Lumen?');
  await expect(tv.tile('premium_month')).toBeFocused();
  expect(await exits(tv)).toBe(0);
  await tv.back();
  await tv.press('ArrowRight', 'Enter');
  expect(await exits(tv)).toBe(1);
});

test('the store resumes where it was, with what happened while it was hidden', async ({ tv, page }) => {
  await tv.open();
  await tv.press('ArrowDown', 'ArrowDown', 'ArrowRight', 'Enter');
  await setHidden(tv, true);
  await tv.sandbox('pay', 'coins_100');
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '0');
  await setHidden(tv, false);
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '100');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('What the Tides Keep');
  await expect(tv.button('Buy for $9.99')).toBeFocused();
  await tv.back();
  await expect(tv.tile('film_tides')).toBeFocused();
});

test('a payment survives the app being hidden under the sheet', async ({ tv }) => {
  await tv.open();
  await tv.press('ArrowDown', 'ArrowDown', 'ArrowDown', 'Enter', 'Enter');
  await expect(tv.sheet).toBeVisible();
  await setHidden(tv, true);
  await setHidden(tv, false);
  await tv.press('Enter');
  await tv.dismiss('Your Coins balance is now 100.');
  expect(await tv.sandbox('invoices')).toMatchObject([{ applied: true }]);
});

test('losing the network is said, buying is refused, and its return catches up', async ({ tv }) => {
  await tv.open();
  await tv.sandbox('setOnline', false);
  await expect(tv.notice).toContainText('You are offline');
  await expect(tv.tile('premium_month')).toBeFocused();
  await tv.press('Enter', 'Enter');
  await tv.dismiss('Check the TV’s network connection');
  expect(await tv.sandbox('invoices')).toEqual([]);
  await tv.sandbox('pay', 'coins_100');
  await tv.sandbox('setOnline', true);
  await expect(tv.notice).toBeEmpty();
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '100');
});

test('a first launch with no network says so, and opens when it returns', async ({ tv }) => {
  await tv.launch({ setUp: () => window.sandbox.setOnline(false) });
  await expect(tv.focused).toHaveAccessibleDescription(/network connection.*Support code: network/);
  await tv.sandbox('setOnline', true);
  await expect(tv.tile('premium_month')).toBeFocused();
});

test.describe('an unsupported country', () => {
  test('that DPI refuses is explained, and another country opens the store', async ({ tv }) => {
    await tv.launch({ setUp: () => window.sandbox.setCountry('AQ') });
    await expect(tv.focused).toHaveAccessibleDescription(
      /service location.*Support code: dpi-refused \(\d+\)/,
    );
    await tv.sandbox('setCountry', 'JO');
    await expect(tv.tile('premium_month')).toContainText('JOD');
  });

  test('with an empty catalog is explained', async ({ tv }) => {
    await tv.launch({ setUp: () => window.sandbox.setCatalog([]) });
    await expect(tv.focused).toHaveAccessibleDescription(/no products for your country/);
  });

  test('that the TV cannot name is explained, and Back still asks to leave', async ({ tv }) => {
    await tv.launch({
      setUp: () => {
        window.webapis.productinfo.getSystemConfig = () => '';
      },
    });
    await expect(tv.focused).toHaveAccessibleDescription(
      /this TV’s country.*Support code: unsupported-country/,
    );
    await tv.back();
    await expect(tv.dialog).toContainText('Leave Lumen?');
  });

  test("is DPI's to judge: it is asked about one that Samsung's table lacks", async ({ tv }) => {
    await tv.launch({
      setUp: () => window.sandbox.setCountry('JP'),
    });
    await expect
      .poll(() =>
        tv.page.evaluate(() => JSON.stringify(sandbox.log.find(({ name }) => name === 'cont/list'))),
      )
      .toContain('"CountryCode":"JP"');
  });
});

test('a held Back whose repeats are not marked acts once', async ({ tv }) => {
  await tv.open();
  await tv.hold(10009, 4);
  await expect(tv.dialog).toContainText('Leave Lumen?');
});
