import { expect, test } from './guest.js';

/** Gives the seller's app another checkout, with these options. */
const remake = (app, options) =>
  app.run(`checkout.dispose();
    checkout = TizenCheckout.createCheckout({ ...options, ${options} });
    setUpScreens(); checkout.sync().then(() => 0)`);
const login = (app, control, ...args) => app.run(`sandbox.login.${control}(...${JSON.stringify(args)})`);
const codeOn = (app) => app.overlay.locator('[data-user-code]');

test.describe('by code', () => {
  test.beforeEach(async ({ app }) => {
    await app.open();
    await app.run(
      `var account = TizenCheckout.createAccount({ issuer: 'https://login.example', clientId: 'tv' }); 0`,
    );
    await remake(app, 'account, outsidePlans: () => sandbox.web.outsidePlans(account.userId())');
  });

  async function openCode(app) {
    await app.press('Enter');
    await expect(app.tile('month')).toBeFocused();
    await app.press('ArrowDown');
    await expect(app.button('Already a member? Sign in')).toBeFocused();
    await app.press('Enter');
    await expect(codeOn(app)).toBeVisible();
  }

  test('a member sees an address, a code and a QR code, and is let in with no further key', async ({
    app,
  }) => {
    await app.run(`sandbox.web.subscribe({ entitlements: ['premium'], customerId: 'member-1' })`);
    await openCode(app);
    const [{ userCode }] = await login(app, 'codes');
    await expect(codeOn(app)).toHaveText(userCode);
    await expect(app.overlay.locator('.sign-in .qr')).toBeVisible();
    const spelt = userCode
      .split('-')
      .map((group) => [...group].join(' '))
      .join(', ');
    await expect(app.focused).toHaveAccessibleDescription(new RegExp(`go to: \\S+\\.\\S+ .*${spelt}`));
    await login(app, 'approve');
    await app.poll('results').toEqual(['unlocked']);
  });

  test("when the seller's API is down after a sign-in, the paywall says so and sells nothing", async ({
    app,
  }) => {
    await app.run(`sandbox.web.setFault('down')`);
    await openCode(app);
    await login(app, 'approve');
    await expect(app.overlay.getByText('could not check whether you already have a plan')).toBeVisible();
    await app.run(
      `sandbox.web.setFault(null); sandbox.web.subscribe({ entitlements: ['premium'], customerId: 'member-1' })`,
    );
    await app.poll('results').toEqual(['unlocked']);
  });

  test('an expired code is renewed and read out, and a refusal is explained', async ({ app }) => {
    await openCode(app);
    const first = await codeOn(app).textContent();
    await login(app, 'expire');
    await expect(app.focused).toHaveAccessibleDescription(/The last code expired/);
    await expect(codeOn(app)).not.toHaveText(first);
    await login(app, 'refuse');
    await expect(app.focused).toHaveAccessibleDescription(/The sign-in was declined/);
    await app.press('Enter');
    await expect(codeOn(app)).toBeVisible();
  });

  test('Back stops the polling, and returns to the paywall', async ({ app, page }) => {
    await page.clock.install();
    await openCode(app);
    await app.back();
    await expect(app.button('Already a member? Sign in')).toBeFocused();
    await login(app, 'approve');
    await page.clock.runFor(20_000);
    expect(await login(app, 'devices')).toEqual([]);
  });

  test('a login that is down can be tried again', async ({ app }) => {
    await login(app, 'setFault', 'down');
    await app.press('Enter', 'ArrowDown', 'Enter');
    await expect(app.button('Try again')).toBeFocused();
    await login(app, 'setFault', null);
    await app.press('Enter');
    await expect(codeOn(app)).toBeVisible();
  });

  test('someone who chose a plan comes back to it, and no sheet opens by itself', async ({ app }) => {
    await app.press('Enter', 'ArrowRight', 'ArrowRight', 'Enter');
    await expect(app.dialog).toContainText('Sign in to buy');
    await app.press('Enter');
    await expect(codeOn(app)).toBeVisible();
    await login(app, 'approve');
    await expect(app.button('Restore purchases')).toBeVisible();
    await expect(app.tile('quarter')).toBeFocused();
    expect(await app.run('checkout.getState().payment')).toBeUndefined();
    await app.press('ArrowDown', 'Enter');
    await expect(app.dialog).toContainText(/No purchases were found.*Use another account/);
  });

  test('Purchases says who is signed in, and signs them out after asking', async ({ app }) => {
    await app.sandbox('pay', 'life', 'member-1');
    await app.run('screens.presentPurchases(); 0');
    await expect(app.focused).toHaveText('Sign in');
    await app.press('Enter');
    await expect(codeOn(app)).toBeVisible();
    await login(app, 'approve');
    await expect(app.focused).toHaveAccessibleName(/^Lifetime/);
    await app.press('ArrowUp', 'ArrowRight');
    await expect(app.focused).toHaveAccessibleDescription(/^Signed in as \S+/);
    await app.press('Enter');
    await expect(app.dialog).toContainText('does not cancel a subscription');
    await app.press('ArrowRight', 'Enter');
    await expect(app.focused).toHaveAccessibleDescription(/^Sign in to see your purchases/);
    await expect.poll(() => login(app, 'devices')).toEqual([]);
  });

  test('presentSignIn ends as closed on Back, as signed in on approval, and then draws nothing', async ({
    app,
  }) => {
    const present = () => app.run('screens.presentSignIn().then(({ status }) => results.push(status)); 0');
    await present();
    await expect(codeOn(app)).toBeVisible();
    await app.back();
    await app.poll('results').toEqual(['closed']);
    await present();
    await login(app, 'approve', { userCode: await codeOn(app).textContent() });
    await app.poll('results').toEqual(['closed', 'signed-in']);
    await app.run('events.length = 0');
    await present();
    await app.poll('[results.length, results[2], events]').toEqual([3, 'signed-in', []]);
  });
});

test.describe("the seller's own login", () => {
  test.beforeEach(({ app }) => app.open());

  test('a refused token gets a Sign in that works, on the paywall and under Purchases', async ({ app }) => {
    await app.run('var asked = 0');
    await remake(
      app,
      `serverUrl: 'https://checkout.example', securityKey: undefined, securityKeyDev: undefined, outsidePlans: undefined,
       customerId: 'ana', getToken: () => 'old', signIn: async () => void asked++,
       fetch: async () => new Response('{"error":{"code":"unauthorized","message":"Expired"}}', { status: 401 })`,
    );
    for (const [index, present] of ['present()', 'screens.presentPurchases()'].entries()) {
      await app.run(`${present}; 0`);
      await expect(app.focused).toHaveAccessibleDescription(/Your sign-in has expired/);
      await expect(app.focused).toHaveText('Sign in');
      await app.press('Enter');
      await app.poll('asked').toBe(index + 1);
      await app.run('screens.close()');
    }
  });

  test('with no signIn there is no dead button, and the viewer is told where to sign in', async ({ app }) => {
    await remake(app, 'customerId: () => undefined');
    await app.press('Enter');
    await expect(app.tile('month')).toBeFocused();
    await app.press('Enter');
    await expect(app.dialog).toContainText('sign in from this app’s own menu');
    await expect(app.overlay.locator('button', { hasText: /Sign in/ })).toHaveCount(0);
  });

  test('a signIn that throws is explained, and can be tried again', async ({ app }) => {
    await app.run('var user, tries = 0');
    await remake(
      app,
      `customerId: () => user, async signIn() { if (!tries++) throw new Error('No'); user = 'ana'; }`,
    );
    await app.press('Enter', 'ArrowDown', 'Enter');
    await expect(app.dialog).toContainText('You are not signed in');
    await expect(app.dialog).not.toContainText('TV’s settings');
    await app.press('ArrowRight', 'Enter');
    await expect(app.button('Restore purchases')).toBeVisible();
  });

  test('a customerId that throws leaves buttons that work', async ({ app }) => {
    await app.run('var user');
    await remake(
      app,
      `customerId() { if (!user) throw new Error('No'); return user; }, async signIn() { user = 'ana'; }`,
    );
    await app.press('Enter');
    await app.button(/Sign in/).click();
    await expect(app.button('Restore purchases')).toBeVisible();
  });

  test('a plan under the last customer is warned of, without their name, before the sheet', async ({
    app,
  }) => {
    await app.sandbox('pay', 'year', 'first-owner');
    await remake(app, `customerId: 'first-owner'`);
    await remake(app, `customerId: 'ana'`);
    await app.press('Enter');
    await expect(app.tile('month')).toBeFocused();
    await app.press('Enter');
    await expect(app.dialog).toContainText(
      /Another account on this TV has a plan.*Sign in with that account/,
    );
    await expect(app.overlay).not.toContainText('first-owner');
    await expect(app.sheet).toBeHidden();
    await app.press('ArrowRight', 'Enter');
    await expect(app.sheet).toBeVisible();
  });
});

test('Help shows the code that support finds a customer by, even with no support address', async ({
  app,
}) => {
  await app.open();
  await app.run('setUpScreens({ support: undefined }); screens.presentStore(); 0');
  await app.button('Help').click();
  const code = await app.run('checkout.getState().customerCode');
  expect(code).toMatch(/^\w{4}-\w{4}$/);
  await expect(app.dialog).toContainText(`Your customer code ${code}`);
});
