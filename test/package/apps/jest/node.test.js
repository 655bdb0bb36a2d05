const { CheckoutError, createAccount, createCheckout } = require('tizen-checkout');
const { createSandbox, serveSandbox } = require('tizen-checkout/sandbox');
const { createScreens } = require('tizen-checkout/ui');
const languages = require('tizen-checkout/ui/languages/all').default;

test('the library reads a purchase from the sandbox', async () => {
  const sandbox = createSandbox();
  const { dpiUrl, close } = await serveSandbox(sandbox);
  sandbox.install(globalThis);
  sandbox.pay('premium_month', 'ada');
  const { appId, securityKey } = sandbox;
  const checkout = createCheckout({ appId, securityKey, dpiUrl, customerId: 'ada' });
  await checkout.sync();
  expect(checkout.has('premium_month')).toBe(true);
  checkout.dispose();
  await close();
}, 60_000);

test('the entries share one error class', () => {
  expect(() => createAccount({})).toThrow(CheckoutError);
  expect(() => createScreens()).toThrow(CheckoutError);
});

test('a language loads', async () => {
  const { default: german } = await languages.find(({ tag }) => tag === 'de').load();
  expect(german).toBe(require('tizen-checkout/ui/languages/de').default);
}, 60_000);
