import { catalogOf, expect, TYPES, test } from './tv.js';

const KEYS = 2000;
const SEED = Number(process.env.MONKEY_SEED ?? 4);

/** Runs in the page. Returns what it saw, and the first moment at which focus was lost. */
async function monkey({ seed, keys, catalogs }) {
  const { sandbox } = window;
  let state = seed;
  function pick(choices) {
    state = (state * 48271) % 2147483647;
    return choices[state % choices.length];
  }
  const anyInvoice = () => pick(sandbox.invoices().filter(({ refunded }) => !refunded));
  const changes = [
    () => sandbox.setCatalog(pick(catalogs)),
    () => sandbox.setAccount(pick(['ann', 'ann', 'ben', null])),
    () => sandbox.setOnline(pick([true, true, true, false])),
    () => sandbox.setCountry(pick(['US', 'US', 'KR', 'JO', 'AQ'])),
    () => sandbox.advanceClock(pick([1, 60, 60 * 24 * 40]) * 60_000),
    () => sandbox.nextPayment(pick(['pay', 'pay', 'cancel', 'fail', 'lose-result'])),
    () => sandbox.injectFault({ call: '*', fault: pick(['html-error', 'lost-reply', 'unreadable-row']) }),
    () => {
      const invoice = anyInvoice();
      if (invoice) sandbox.refund(invoice.invoiceId);
    },
  ];
  // The sandbox would cover the app for good.
  window.tizen.application.getCurrentApplication = () => ({ exit() {} });

  function focusFault() {
    const active = document.activeElement;
    if (active.closest('[data-sandbox-sheet]')) return undefined;
    const layer = Array.from(document.querySelectorAll('#app [data-layer]')).pop();
    if (!layer.contains(active)) return `focus is on ${active.tagName}, outside the top layer`;
    const { left, top, right, bottom } = active.getBoundingClientRect();
    return left < 0 || top < 0 || right > innerWidth || bottom > innerHeight
      ? 'focus is off screen'
      : undefined;
  }
  const seen = new Set();
  for (let step = 0; step < keys; step++) {
    if (step % 15 === 0) pick(changes)();
    // The arrows, OK, Back, and a digit that the app has no use for.
    const keyCode = pick([37, 38, 38, 39, 39, 40, 40, 13, 13, 13, 10009, 53]);
    for (const type of ['keydown', 'keyup']) {
      document.activeElement.dispatchEvent(
        new KeyboardEvent(type, { keyCode, bubbles: true, cancelable: true }),
      );
    }
    await new Promise((next) => setTimeout(next));
    // Keys are not taken while a payment is checked, so they are not spent on it.
    for (let wait = 0; wait < 600 && document.querySelector('.dialog .spinner') && !focusFault(); wait++)
      await new Promise((next) => setTimeout(next, 50));
    const fault = focusFault();
    if (fault)
      return {
        fault: `${fault}, after key ${step} (${keyCode}): ${document.getElementById('app').textContent}`,
      };
    for (const part of ['.tile', '.details', '.purchases', '.dialog', '.emblem.check', '.notice'])
      if (document.querySelector(part)) seen.add(part);
  }
  return { seen: [...seen].sort() };
}

test(`${KEYS} random keys, with data changing underneath, never lose focus or throw`, async ({
  tv,
  page,
}) => {
  test.slow();
  const logged = [];
  page.on('console', (message) => message.type() === 'error' && logged.push(message.text()));
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await tv.open();
  const many = catalogOf(60, TYPES);
  const catalogs = [await tv.sandbox('catalog'), many, many.toReversed(), many.slice(7, 12), []];
  expect(await page.evaluate(monkey, { seed: SEED, keys: KEYS, catalogs })).toEqual({
    seen: ['.details', '.dialog', '.emblem.check', '.notice', '.purchases', '.tile'],
  });
  expect(logged).toEqual([]);
});
