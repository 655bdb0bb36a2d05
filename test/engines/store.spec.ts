import { MARKETS } from '../../src/sandbox/prices.js';
import { expect, inLocale, test } from './fixtures.js';

const SHEET_IS_OPEN = '!!document.querySelector("[data-sandbox-sheet]")';

test('launches, and is walked by the remote', async ({ start, demoUrl }, { project }) => {
  const tv = await start();
  await tv.open(demoUrl);
  expect(await tv.run('navigator.userAgent')).toContain(`Chrome/${project.use.engine.version}.`);
  await tv.focusedItem().toBe('premium_month');
  await tv.press('Down', 'Down', 'Right', 'Right', 'Right', 'Right', 'Right');
  await tv.focusedItem().toBe('film_neon');
  await tv.press('OK');
  await tv.text(':focus').toBe('Buy for $11.99');
  await tv.press('Back');
  await tv.focusedItem().toBe('film_neon');
  await tv.press('Back');
  await tv.text('[role=dialog]').toContain('Leave Lumen?');
  await tv.press('Right', 'OK');
  await tv.poll('window.sandbox.log.map((entry) => entry.name)').toContain('exit');
});

test('sells, and recovers a lost result and a payment made while it was closed', async ({
  start,
  demoUrl,
}) => {
  const tv = await start();
  await tv.open(demoUrl);
  await tv.balance('coins').toBe('0');
  await tv.press('Down', 'Down', 'Down', 'OK', 'OK');
  await tv.poll(SHEET_IS_OPEN).toBe(true);
  await tv.press('OK');
  await tv.text('#app [role=dialog]').toContain('Your Coins balance is now 100.');
  await tv.run('window.sandbox.nextPayment("lose-result")');
  await tv.press('OK', 'OK', 'OK');
  await tv.text('#app [role=dialog]').toContain('Your Coins balance is now 200.');
  await tv.run('window.sandbox.pay("coins_500")');
  await tv.reload();
  await tv.balance('coins').toBe('700');
  await tv.poll('window.sandbox.invoices().map((invoice) => invoice.applied)').toEqual([true, true, true]);
});

test("shows each currency's exact price with the engine's own Intl", async ({ start, demoUrl }) => {
  const tv = await start();
  await tv.open(demoUrl, inLocale('en-US'));
  await tv.balance('coins').toBe('0');
  const markets = new Map([...MARKETS].map(([country, market]) => [market.currency, { country, ...market }]));
  for (const { country, currency, decimals } of markets.values()) {
    const price = (1234.567).toFixed(decimals);
    const product = {
      id: currency,
      title: currency,
      type: 'consumable',
      price,
      prices: { [country]: price },
    };
    await tv.run(`sandbox.setCountry('${country}'); sandbox.setCatalog([${JSON.stringify(product)}])`);
    await tv
      .text(`[data-item-id=${currency}] .tile-price`)
      .toMatch(new RegExp(`^\\D+1,${price.slice(1).replace('.', '\\.')}$`));
  }
});

test('stays in place right to left where focus scrolls, as it does before Chromium 64', async ({
  start,
  demoUrl,
}) => {
  const tv = await start();
  await tv.open(
    demoUrl,
    `${inLocale('ar-AE')}
    const focus = HTMLElement.prototype.focus;
    HTMLElement.prototype.focus = function () { focus.call(this); };`,
  );
  await tv.focusedItem().toBe('premium_month');
  await tv.press('Down', 'Down', ...Array(5).fill('Left'));
  await tv.focusedItem().toBe('film_neon');
  // A box left scrolled is off by a whole tile. Chromium 92 has been seen to settle one pixel off.
  await tv.poll('document.activeElement.getBoundingClientRect().left').toBeCloseTo(180, -1);
  await tv.poll('document.querySelector(".header").getBoundingClientRect().left').toBeCloseTo(96, -1);
});
