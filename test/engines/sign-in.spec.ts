import { buildHost } from '../e2e/host.js';
import { buildStore, demoSettings } from '../support/build-store.js';
import { expect, test } from './fixtures.js';

const INSIDE = 'document.querySelector("tizen-checkout-screens").shadowRoot';
const signIn = { issuer: 'https://login.example', clientId: 'tv' };

test('the ready-made store signs in by code, and is still signed in after a relaunch', async ({ start }) => {
  const { url } = await buildStore({ settings: { ...demoSettings, signIn } });
  const tv = await start();
  await tv.open(url);
  await tv.text('nav').toContain('Sign in');
  await tv.focusedItem().toBe('premium_month');
  await tv.press('Up', 'Right', 'Right', 'OK');
  await tv.poll('sandbox.login.codes().length').toBe(1);
  await tv.text('[data-user-code]').toBe(await tv.run('sandbox.login.codes()[0].userCode'));
  await tv.run('sandbox.login.approve()');
  await tv.poll('document.querySelector("[data-user-code]")').toBe(null);
  await tv.balance('coins').toBe('0');
  await tv.reload();
  await tv.balance('coins').toBe('0');
  expect(await tv.run('document.querySelector("nav").textContent')).not.toContain('Sign in');
});

test("presentSignIn finishes by itself inside a seller's page", async ({ start }) => {
  const tv = await start();
  await tv.open(await buildHost());
  await tv.run(`checkout.dispose();
    var account = TizenCheckout.createAccount(${JSON.stringify(signIn)});
    checkout = TizenCheckout.createCheckout(Object.assign({ account: account }, options));
    setUpScreens();
    screens.prepare().then(screens.presentSignIn).then((result) => results.push(result.status)); 0`);
  await tv.poll(`${INSIDE}.querySelector('[data-user-code]').getBoundingClientRect().width > 0`).toBe(true);
  await tv.run('sandbox.login.approve()');
  await tv.poll('[results, account.userId()]').toEqual([['signed-in'], 'member-1']);
});
