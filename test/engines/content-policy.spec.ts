import { buildHost } from '../e2e/host.js';
import { hostUnderPolicy, storeUnderPolicy } from '../e2e/policy.js';
import { expect, test } from './fixtures.js';

const INSIDE = 'document.querySelector("tizen-checkout-screens").shadowRoot';
/** The screens and the sandbox both find out that a `<style>` is blocked by trying one. */
const BLOCKED_STYLE = /Refused to apply inline style/;

test('the paywall sells under the default policy, with the packaged style sheet', async ({ start }) => {
  const tv = await start({ expected: BLOCKED_STYLE });
  await tv.open(hostUnderPolicy(await buildHost(), { styleSheet: true }));
  await tv.poll('checkout.getState().status').toBe('ready');
  await tv.run('sandbox.nextPayment("pay"); present()');
  await tv.poll(`${INSIDE}.activeElement.getBoundingClientRect().left`).toBe(96);
  await tv.poll('Array.from(document.fonts).filter((font) => font.status === "loaded").length').toBe(3);
  await tv.press('OK');
  await tv.poll('results').toEqual(['unlocked']);
});

test('without that file, it opens where the engine allows, and elsewhere closes', async ({ start }) => {
  const tv = await start({ expected: /Refused to apply inline style|tizen-checkout-ui\.css/ });
  await tv.open(hostUnderPolicy(await buildHost()));
  await tv.poll('checkout.getState().status').toBe('ready');
  await tv.run('present()');
  if (await tv.run('"adoptedStyleSheets" in document')) {
    expect(await tv.run(`${INSIDE}.activeElement.getBoundingClientRect().left`)).toBe(96);
  } else await tv.poll('[results, events, document.activeElement.id]').toEqual([['closed'], [], 'watch']);
});

test('the ready-made store has its styles and fonts under the default policy', async ({ start }) => {
  const tv = await start({ expected: BLOCKED_STYLE });
  await tv.open(await storeUnderPolicy());
  await tv.focusedItem().toBe('item_0');
  await tv.poll('document.activeElement.querySelector(".art").getBoundingClientRect().width').toBe(384);
  await tv.poll('Array.from(document.fonts).filter((font) => font.status === "loaded").length').toBe(3);
});
