/** @jest-environment jsdom */
const { createCheckout } = require('tizen-checkout');
const { createSandbox } = require('tizen-checkout/sandbox');
const { createScreens } = require('tizen-checkout/ui');

test('all three load where a component test runs', () => {
  expect(createSandbox().appId).toMatch(/^\d+$/);
  expect([createCheckout, createScreens]).toEqual([expect.any(Function), expect.any(Function)]);
});
