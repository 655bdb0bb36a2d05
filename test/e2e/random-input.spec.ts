import { expect, test } from './guest.js';
import { HABITS, offerSixPlans } from './habits.js';

const STEPS = 70;
const SEED = Number(process.env.MONKEY_SEED ?? 4);
const KEYS = [
  'Enter',
  'Enter',
  'Enter',
  'Space',
  'ArrowRight',
  'ArrowRight',
  'ArrowLeft',
  'ArrowUp',
  'ArrowDown',
  'Escape',
];

/** Runs in the page. Each sheet is cancelled, and must be for a product whose terms were up before the choosing input. */
function watchSheets() {
  const screen = () => document.querySelector('tizen-checkout-screens')?.shadowRoot;
  const prices = Object.fromEntries(sandbox.catalog().map(({ id, price }) => [id, `$${price}`]));
  /** What a viewer can read just now. */
  function reading() {
    const terms = screen()?.querySelector('#product-terms');
    if (!terms || screen().querySelector('.dialog')) return '';
    const { top, bottom } = terms.getBoundingClientRect();
    const offer = screen().querySelector(
      `.plan[data-index="${screen().querySelector('.track')?.dataset.cursor}"]`,
    );
    return top >= 0 && bottom <= innerHeight ? `${terms.textContent} ${offer?.textContent}` : '';
  }
  Object.assign(window, { faults: [], sheets: 0, beforeInput: '', reading });
  let chosen = '';
  setUpScreens({
    onEvent({ type }) {
      if (type === 'selected') chosen = window.beforeInput;
    },
  });
  webapis.billing.buyItem = (_app, _zone, details, done) => {
    const { OrderItemID: id } = JSON.parse(details);
    window.sheets++;
    if (!chosen.includes(prices[id])) faults.push(`${id} was chosen while the screen said "${chosen}"`);
    if (!reading().includes(prices[id])) faults.push(`The sheet for ${id} opened over "${reading()}"`);
    done({ payResult: 'CANCEL' });
  };
}

for (const [index, [habit, adopt]] of Object.entries(HABITS).entries()) {
  test(`random keys and clicks open no sheet before its terms, in an app that ${habit}`, async ({
    app,
    page,
  }) => {
    let state = SEED + index * 1000;
    function below(limit: number): number {
      state = (state * 48271) % 2147483647;
      return state % limit;
    }
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await app.open();
    await offerSixPlans(page);
    await adopt(page);
    await page.evaluate(watchSheets);
    const { keyboard, mouse } = page;
    const note = () => app.run('beforeInput = reading()');

    async function holdKey(key: string) {
      await note();
      await keyboard.down(key);
      if (below(4) === 0) await keyboard.down(key);
      if (key === 'Enter' && below(4) === 0) await app.hold(13, 2);
      await keyboard.up(key);
    }
    async function point() {
      await mouse.move(below(1920), 440 + below(330));
      await note();
      for (let clickCount = 1; clickCount <= below(3); clickCount++) {
        await mouse.down({ clickCount });
        await mouse.up({ clickCount });
      }
    }
    for (let step = 0; step < STEPS; step++) {
      if (below(3) === 0) await point();
      else await holdKey(KEYS[below(KEYS.length)]);
      await page.waitForFunction('!checkout.getState().payment');
      if (below(6) === 0) await app.run('screens.close()');
    }
    expect(await app.run('[faults, Object.keys(window.down || {})]')).toEqual([[], []]);
    expect(await app.run('sheets')).toBeGreaterThan(0);
  });
}
