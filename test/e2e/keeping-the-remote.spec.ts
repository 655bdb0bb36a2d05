// While open, the screens keep the remote, and the app's idea of which keys are down stays true.
import { buildStore } from '../support/build-store.js';
import { expect, test } from './guest.js';
import { addPlayerFrame, HABITS } from './habits.js';
import { catalogOf, Tv } from './tv.js';

for (const habit of [
  'traps the focus with focus-trap',
  'takes the focus back on blur',
  'polls for the focus',
]) {
  test(`keys and clicks work over an app that ${habit}`, async ({ app, page }) => {
    await app.open();
    await HABITS[habit](page);
    await app.press('Enter', 'ArrowDown', 'ArrowRight', 'Enter');
    await expect(app.dialog).toContainText('https://example.com/terms');
    await app.press('Escape');
    await app.button('Not now').click();
    await expect(page.locator('#watch')).toBeFocused();
    await app.run('sandbox.nextPayment("pay")');
    await app.press('Enter', 'ArrowRight', 'Enter');
    await app.poll('results').toEqual(['closed', 'unlocked']);
    expect(await app.sandbox('invoices')).toMatchObject([{ itemId: 'year' }]);
  });
}

test('Back closes it after a player in a frame has taken the focus, which the player gets back', async ({
  app,
  page,
}) => {
  await app.open();
  await addPlayerFrame(page);
  await app.press('Enter', 'ArrowRight');
  await app.run('frame.contentWindow.play.focus()');
  await expect(app.tile('year')).toBeFocused();
  await app.press('Escape');
  await app.poll('[results, document.activeElement.tagName]').toEqual([['closed'], 'IFRAME']);
});

test('the focus goes back to where the app moved it meanwhile', async ({ app, page }) => {
  await app.openPaywall();
  await app.press('ArrowDown', 'ArrowRight');
  await app.run('other.focus()');
  await expect(app.button('Terms')).toBeFocused();
  await app.press('Escape');
  await expect(page.locator('#other')).toBeFocused();
});

/** A listener on the body, as in Samsung's samples and in React, is the hardest to reach. */
const LISTEN_ON_BODY = `window.onBody = [];
  for (const type of ['keydown', 'keyup']) document.body.addEventListener(type, ({ keyCode }) => onBody.push(type + ' ' + keyCode))`;

test('the app hears the release of the keys that were down, once, and nothing of the Back that closes', async ({
  app,
  page,
}) => {
  await app.open();
  await app.run(LISTEN_ON_BODY);
  await page.keyboard.down('ArrowRight');
  await app.press('Enter');
  await app.hold(39, 2);
  await page.keyboard.up('ArrowRight');
  await app.press('ArrowRight');
  await page.keyboard.down('Escape');
  await page.keyboard.up('Escape');
  await app.poll('results').toEqual(['closed']);
  expect(await app.run('onBody')).toEqual(['keydown 39', 'keydown 13', 'keyup 13', 'keyup 39']);
});

test('it hears that release though a player in a frame took the focus meanwhile', async ({ app, page }) => {
  await app.open();
  await addPlayerFrame(page);
  await app.run(LISTEN_ON_BODY);
  await page.keyboard.down('ArrowRight');
  await app.press('Enter');
  await expect(app.tile('month')).toBeFocused();
  await app.run('frame.contentWindow.play.focus()');
  await expect(app.tile('month')).toBeFocused();
  await page.keyboard.up('ArrowRight');
  await app.poll('onBody').toEqual(['keydown 39', 'keydown 13', 'keyup 13', 'keyup 39']);
});

test('the release of the closing Back is kept from the app, however late', async ({ app, page }) => {
  await app.openPaywall();
  await app.press('ArrowDown', 'ArrowRight', 'Enter', 'Escape');
  await app.stopClock();
  await app.run('heard.length = 0');
  await page.keyboard.down('Escape');
  await app.poll('results').toEqual(['closed']);
  await app.run('later = 60000');
  await page.keyboard.up('Escape');
  expect(await app.run('heard')).toEqual([]);
});

test('media keys reach the app', async ({ app }) => {
  await app.openPaywall();
  await app.run(LISTEN_ON_BODY);
  for (const keyCode of [10252, 19, 415, 413, 417]) await app.hold(keyCode, 1);
  expect(await app.run('onBody')).toEqual([10252, 19, 415, 413, 417].map((code) => `keydown ${code}`));
  await expect(app.tile('month')).toBeFocused();
});

test('close() closes any screen, and a screen asked for straight after it opens', async ({ app, page }) => {
  await app.open();
  await app.run('screens.close()');
  await app.press('Enter');
  await app.run(
    `screens.close(); screens.presentStore({ productId: 'gems' }).then(() => results.push('store')); 0`,
  );
  await expect(app.button('Buy for $0.99')).toBeFocused();
  expect(
    await app.run('screens.close().then(() => document.querySelector("tizen-checkout-screens"))'),
  ).toBeNull();
  expect(await app.run('results')).toEqual(['closed', 'store']);
  await expect(page.locator('#watch')).toBeFocused();
});

for (const [key, status, last] of [
  ['Enter', 'unlocked', ['bought', 'closed']],
  ['Escape', 'closed', ['closed']],
] as const) {
  test(`close() during a payment waits until it is ${status}`, async ({ app }) => {
    await app.openPaywall();
    await app.press('Enter');
    await expect(app.sheet).toBeVisible();
    await app.run('screens.close().then(() => { window.done = true; }); 0');
    expect(await app.run('[results, window.done]')).toEqual([[], undefined]);
    await app.press(key);
    await app.poll('[results, window.done]').toEqual([[status], true]);
    expect(await app.run('events.map(({ type }) => type)')).toEqual(['shown', 'selected', ...last]);
  });
}

test('no key gets through while a language loads, and Back gives up', async ({ app }) => {
  await app.open();
  // The screens would give up on the language after a while.
  await app.run(`const { setTimeout: set } = window; window.setTimeout = () => 0;
    const language = TizenCheckoutUI.languages.splice(0).find(({ tag }) => tag === 'de');
    const loading = new Promise((resolve) => { window.arrive = () => resolve({ default: language }); });
    setUpScreens({ language: 'de', languagesOnDemand: [{ tag: 'de', load: () => loading }] });
    window.setTimeout = set; present(); heard.length = 0`);
  await app.press('ArrowRight', 'Enter');
  expect(await app.run('[heard, events]')).toEqual([[], []]);
  await app.press('Escape');
  await app.poll('results').toEqual(['closed']);
  await app.run('present(); arrive()');
  await expect(app.focused).toContainText('Gratis testen');
});

const signInForm = (ending: string) => `window.CHECKOUT_ACCOUNT = {
  customerId: () => window.member,
  signIn() {
    const field = document.body.appendChild(document.createElement('input'));
    field.focus();
    window.typed = [];
    const signedIn = new Promise((done) => addEventListener('keydown', function onKey({ key }) {
      typed.push(key);
      if (key === 'End') field.blur();
      if (key !== 'Enter') return;
      removeEventListener('keydown', onKey, true);
      window.member = 'ann';
      field.remove();
      done();
    }, true));
    return ${ending};
  },
};`;

for (const ending of ['signedIn', 'undefined', 'new Promise(() => {})']) {
  test(`the ready-made store leaves the keys to a sign-in form that blurs its field, and returns ${ending}`, async ({
    page,
  }) => {
    const { url } = await buildStore({
      settings: { appId: '1', sandbox: true, sandboxCatalog: catalogOf(3), accountScript: 'account.js' },
      files: { 'public/account.js': signInForm(ending) },
    });
    const tv = new Tv(page, url);
    await tv.launch();
    await expect(tv.button('Sign in')).toBeVisible();
    await tv.press('ArrowUp', 'ArrowRight', 'ArrowRight', 'Enter');
    await expect(page.locator('input')).toBeFocused();
    await tv.press('End', 'ArrowDown', 'Escape');
    await expect(tv.focused).toHaveCount(0);
    await tv.press('Enter', 'ArrowRight');
    await expect(tv.tile('item_1')).toBeFocused();
    await expect(tv.dialog).toHaveCount(0);
  });
}
