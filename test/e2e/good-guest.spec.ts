import { expect, listenersOf, test } from './guest.js';

const OK = 13;
const BACK = 10009;

test("the app's key handlers hear nothing, and then get their keys and focus back", async ({ app, page }) => {
  await app.openPaywall();
  await app.run('heard.length = 0');
  await app.press('ArrowRight', 'ArrowDown', 'a', 'Tab', 'ArrowRight', 'Enter', 'Escape', 'Escape');
  await expect(page.locator('#watch')).toBeFocused();
  expect(await app.run('[heard, results]')).toEqual([[], ['closed']]);
  await app.press('Escape');
  expect(await app.run('heard')).toContain('keydown 27');
  expect(await app.run('sandbox.log.map(({ name }) => name)')).not.toContain('exit');
});

for (const repeats of [1, 10]) {
  test(`the OK that opened it buys nothing, held for ${repeats} unmarked repeats`, async ({ app, page }) => {
    await app.open();
    await page.keyboard.down('Enter');
    await expect(app.tile('month')).toBeFocused();
    await app.hold(OK, repeats);
    await page.keyboard.up('Enter');
    expect(await app.run('events.map(({ type }) => type)')).toEqual(['shown']);
    await app.press('Enter');
    await expect(app.sheet).toBeVisible();
  });
}

test('an OK that is held when the app opens it later buys nothing', async ({ app, page }) => {
  await app.open();
  await app.run('other.focus()');
  await page.keyboard.down('Enter');
  await app.run('present()');
  await expect(app.tile('month')).toBeFocused();
  await app.hold(OK, 5);
  await page.keyboard.up('Enter');
  expect(await app.run('events.map(({ type }) => type)')).toEqual(['shown']);
});

test('a held Back closes one thing, and never reaches the app', async ({ app }) => {
  await app.openPaywall();
  await app.press('Escape', 'Enter', 'ArrowDown', 'ArrowRight', 'Enter');
  await expect(app.dialog).toBeVisible();
  await app.run('heard.length = 0');
  const holdBack = `(async () => {
    for (const type of [...Array(9).fill('keydown'), 'keyup']) {
      document.activeElement.dispatchEvent(new KeyboardEvent(type, { keyCode: ${BACK}, bubbles: true }));
      await new Promise((next) => setTimeout(next));
    }
  })()`;
  await app.back();
  await expect(app.button('Terms')).toBeFocused();
  await app.press('Enter');
  await app.run(holdBack);
  await expect(app.button('Terms')).toBeFocused();
  await app.run(holdBack);
  await expect(app.overlay).toHaveCount(0);
  expect(await app.run('heard')).toEqual([]);
});

test('styles leak neither way', async ({ app, page }) => {
  const stylesOf = (locator) =>
    locator.evaluateAll((all) =>
      all.map((element) => {
        const style = getComputedStyle(element);
        const { x, y, width, height } = element.getBoundingClientRect();
        return [
          x,
          y,
          width,
          height,
          style.color,
          style.font,
          style.letterSpacing,
          style.textTransform,
          style.visibility,
        ].join();
      }),
    );
  await app.open();
  const own = await stylesOf(page.locator('body, #other'));
  await app.press('Enter');
  await expect(app.tile('month')).toBeFocused();
  expect(await stylesOf(page.locator('body, #other'))).toEqual(own);
  const ours = await stylesOf(app.overlay.locator('*'));
  expect(ours.length).toBeGreaterThan(50);
  await page.addStyleTag({
    content: `*, div, button, .button, .plan, .header, .screen, .stage {
      color: red !important; font: italic 9px serif !important; margin: 7px !important; padding: 9px !important;
      letter-spacing: 5px !important; text-transform: uppercase !important; direction: rtl !important;
      position: static !important; --accent: red; --text: red }
    *::before { content: "x" !important } body { transform: scale(0.5) }`,
  });
  expect(await stylesOf(app.overlay.locator('*'))).toEqual(ours);
});

test('closed, it leaves no node, font, listener or timer', async ({ app, page }) => {
  await app.open();
  const traces = async () => [
    await listenersOf(page),
    await app.run('[document.querySelectorAll("*").length, document.fonts.size, Object.keys(window).length]'),
  ];
  // With the checkout stopped, any timer is the screens'.
  await app.run(`checkout.dispose();
    window.timers = new Set();
    const { setTimeout: set, clearTimeout: clear } = window;
    window.setTimeout = (run, ms, ...args) => {
      const id = set(() => { timers.delete(id); run(...args); }, ms);
      timers.add(id);
      return id;
    };
    window.clearTimeout = (id) => { timers.delete(id); clear(id); }; 0`);
  await expect(app.overlay).toHaveCount(0);
  const before = await traces();
  for (const call of ['present()', 'screens.presentStore()', 'screens.presentPurchases()']) {
    await app.run(`${call}; 0`);
    await expect(app.focused).toBeVisible();
    await app.press('ArrowRight', 'Escape');
    await expect(app.overlay).toHaveCount(0);
    // Preact has a timer of its own until the frame after a drawing.
    await app.run('new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))');
    expect(await app.run('timers.size'), call).toBe(0);
    expect(await traces(), call).toEqual(before);
  }
});

test('more calls while it is open draw nothing, and resolve with it', async ({ app }) => {
  await app.openPaywall();
  await app.run(`present(); present({ entitlement: 'sports' }); setUpScreens();
    screens.presentStore().then(() => results.push('store')); 0`);
  await expect(app.overlay).toHaveCount(1);
  await app.payForCard();
  await app.poll('results.slice().sort()').toEqual(['closed', 'store', 'unlocked', 'unlocked']);
  await expect(app.overlay).toHaveCount(0);
});

test('an app that takes the focus does not keep it', async ({ app }) => {
  await app.openPaywall();
  await app.press('ArrowRight');
  await app.run('other.focus()');
  await expect(app.tile('year')).toBeFocused();
});

test("it opens over the app's own modal dialog", async ({ app, page }) => {
  await app.open();
  await app.run(`const dialog = document.body.appendChild(document.createElement('dialog'));
    dialog.append(watch); dialog.showModal()`);
  await app.press('Enter');
  await expect(app.tile('month')).toBeFocused();
  await app.press('Escape');
  await expect(page.locator('#watch')).toBeFocused();
});

test("it steps aside for the seller's own sign-in, and comes back", async ({ app, page }) => {
  await app.open();
  await app.run(`checkout.dispose();
    checkout = TizenCheckout.createCheckout({ ...options, customerId: () => window.member,
      signIn: () => new Promise((done) => { other.focus(); other.onclick = () => { window.member = 'ann'; done(); }; }) });
    setUpScreens()`);
  await app.press('Enter');
  await expect(app.tile('month')).toBeFocused();
  await app.press('ArrowDown');
  await expect(app.button(/Sign in$/)).toBeFocused();
  await app.press('Enter');
  await expect(app.overlay).toHaveCount(0);
  await expect(page.locator('#other')).toBeFocused();
  await app.press('Enter');
  await expect(app.button('Restore purchases')).toBeVisible();
  await expect(app.tile('month')).toBeFocused();
  await app.payForCard();
  await app.poll('results').toEqual(['unlocked']);
});

test('a fault in onEvent costs no purchase', async ({ app }) => {
  await app.open();
  await app.run(`setUpScreens({ onEvent() { throw new Error('analytics'); } })`);
  await app.press('Enter');
  await expect(app.tile('month')).toBeFocused();
  await app.payForCard();
  await app.poll('results').toEqual(['unlocked']);
});

test('the app can open another screen as it hears that one has closed', async ({ app }) => {
  await app.open();
  await app.run(
    `setUpScreens({ onEvent: ({ type, status }) => type === 'closed' && status && screens.presentPurchases() })`,
  );
  await app.press('Enter');
  await expect(app.tile('month')).toBeFocused();
  await app.press('Escape');
  await expect(app.button('Browse the store')).toBeFocused();
});

test('it stays on screen when the dialog that opened it closes', async ({ app }) => {
  await app.open();
  await app.run(`const dialog = document.body.appendChild(document.createElement('dialog'));
    dialog.append(watch); dialog.showModal(); present(); dialog.close()`);
  await expect(app.tile('month')).toBeVisible();
  await expect(app.tile('month')).toBeFocused();
});

test("it keeps the keys, and the TV's own Back event, during Samsung's sign-in", async ({ app }) => {
  await app.launch({ setUp: () => window.sandbox.setAccount(null) });
  await app.press('Enter');
  await expect(app.tile('month')).toBeFocused();
  await app.run(`webapis.sso.showAccountView = () => {}; heard.length = 0;
    document.addEventListener('tizenhwkey', () => heard.push('tizenhwkey'))`);
  await app.press('ArrowDown', 'Enter', 'ArrowRight');
  await app.run(`document.dispatchEvent(new Event('tizenhwkey'))`);
  await expect(app.button('Terms')).toBeFocused();
  expect(await app.run('heard')).toEqual([]);
});

test('a new call brings it back from a sign-in that never ended', async ({ app }) => {
  await app.open();
  await app.run(`checkout.dispose();
    checkout = TizenCheckout.createCheckout({ ...options, customerId: () => null, signIn: () => new Promise(() => {}) });
    setUpScreens()`);
  await app.press('Enter');
  await expect(app.tile('month')).toBeFocused();
  await app.press('ArrowDown', 'Enter');
  await expect(app.overlay).toHaveCount(0);
  await app.press('Enter', 'Escape');
  await app.poll('results').toEqual(['closed', 'closed']);
});

test('it can be left when the checkout is disposed of under the sheet', async ({ app }) => {
  await app.openPaywall();
  await app.run('webapis.billing.buyItem = () => checkout.dispose(); 0');
  await app.press('Enter');
  await app.dismiss('Please do not pay again');
  await app.poll('results').toEqual(['pending']);
});

test('prepare() shows nothing, takes no key or focus, and does not get in the way of an opening', async ({
  app,
  page,
}) => {
  await app.open();
  await app.run(`watch.onblur = () => heard.push('blur');
    new MutationObserver(() => { window.stayed ||= !!document.querySelector('tizen-checkout-screens'); })
      .observe(document.documentElement, { childList: true });
    window.prepared = screens.prepare(); 0`);
  await app.press('ArrowRight');
  await app.run('prepared');
  await app.press('ArrowLeft');
  expect(await app.run('[new Set(heard), events, stayed].map((one) => one.size ?? one)')).toEqual([
    4,
    [],
    false,
  ]);

  await app.run('setUpScreens(); window.prepared = screens.prepare(); present()');
  await app.run('prepared');
  await app.press('ArrowRight');
  await expect(app.tile('year')).toBeFocused();
  await app.payForCard();
  await app.poll('results').toEqual(['unlocked']);
  await expect(page.locator('#watch')).toBeFocused();
});

test('presentSignIn resolves when a phone approves, when the viewer leaves, and at once for a member', async ({
  app,
}) => {
  await app.open();
  await app.run(`checkout.dispose();
    const account = TizenCheckout.createAccount({ issuer: 'https://login.example', clientId: 'tv' });
    checkout = TizenCheckout.createCheckout({ ...options, account });
    setUpScreens();
    window.signIn = () => void screens.presentSignIn().then(({ status }) => results.push(status));
    signIn()`);
  const code = app.overlay.locator('[data-user-code]');
  await expect(code).toBeVisible();
  await app.back();
  await app.poll('results').toEqual(['closed']);
  await app.run('signIn()');
  await expect(code).toBeVisible();
  await app.run('sandbox.login.approve()');
  await app.poll('results').toEqual(['closed', 'signed-in']);
  await app.run('events.length = 0; signIn()');
  await app.poll('[results[2], events]').toEqual(['signed-in', []]);
});
