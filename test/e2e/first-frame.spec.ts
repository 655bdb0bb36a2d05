import { expect, test } from './tv.js';

/** Runs in the page: notes what the first frame with a product holds, and what had been done by then. */
function watchFirstFrame() {
  const done = { formatters: 0, databases: 0 };
  Intl.NumberFormat = new Proxy(Intl.NumberFormat, {
    construct(target, args) {
      done.formatters++;
      return new target(...args);
    },
  });
  const { open } = IDBFactory.prototype;
  IDBFactory.prototype.open = function (...args) {
    done.databases++;
    return open.apply(this, args);
  };
  // The longest hold is left out, so that a busy machine cannot reach it.
  const { setTimeout } = window;
  window.setTimeout = (run, ms, ...args) => setTimeout(run, ms === 500 ? 60_000 : ms, ...args);
  window.firstFrame = new Promise((resolve) => {
    new MutationObserver(() => {
      const price = document.querySelector('[data-item-id] .tile-price')?.textContent;
      if (price) resolve({ ...done, price, pictures: document.querySelectorAll('#app img').length });
    }).observe(document, { childList: true, subtree: true });
  });
}

const firstFrameOf = (page) => page.evaluate(() => window.firstFrame);

const speak = (page, value) =>
  page.addInitScript(
    (value) => Object.defineProperty(navigator, 'language', { value, configurable: true }),
    value,
  );

/** Runs in the page: notes what there was when the first request left, which is answered once `answer` is called. */
const heldCatalog = (options) => {
  const { fetch } = options;
  const gate = new Promise((answer) => Object.assign(window, { answer }));
  options.fetch = (url, init) => {
    window.atRequest ??= {
      scripts: [...document.scripts].map(({ src }) => src.replace(/.*\//, '')),
      text: document.getElementById('app').textContent.trim(),
    };
    return gate.then(() => fetch(url, init));
  };
};

test('a first launch asks for its catalog and its language together, before it draws', async ({
  tv,
  page,
}) => {
  await page.addInitScript(watchFirstFrame);
  await tv.launch({ setUp: heldCatalog });
  await page.evaluate('answer()');
  expect(await firstFrameOf(page)).toMatchObject({ price: '$9.99 a month' });
  expect(await page.evaluate('atRequest')).toEqual({
    scripts: ['language-en.js', 'settings.js', 'sandbox.js', 'app.js'],
    text: '',
  });
});

test('Back is answered while the loading screen is up', async ({ tv, page }) => {
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 1000);
  await tv.launch({ setUp: heldCatalog });
  await expect(tv.focused).toHaveAttribute('aria-busy', 'true');
  await tv.back();
  await expect(tv.dialog).toContainText('Yes, exit');
});

async function launchAgain(page) {
  await page.addInitScript(watchFirstFrame);
  await page.reload();
  return firstFrameOf(page);
}

test('a later launch draws prices before any picture, database or formatter', async ({ tv, page }) => {
  await speak(page, 'en-CA');
  await tv.open();
  expect(await launchAgain(page)).toEqual({
    price: 'US$9.99 a month',
    pictures: 0,
    databases: 0,
    formatters: 0,
  });
  await expect(tv.balance('coins')).toBeVisible();
  await expect(tv.tile('coins_100').locator('img')).toHaveJSProperty('naturalWidth', 384);
  await expect(page.locator('.logo img')).toBeVisible();
});

test('a later launch in another locale spells its prices anew', async ({ tv, page }) => {
  await speak(page, 'en-CA');
  await tv.open();
  await speak(page, 'en-US');
  expect((await launchAgain(page)).price).toBe('$9.99 a month');
});

const MOVES_DOWN = {
  key: (page) => page.keyboard.press('ArrowDown'),
  'wheel step': (page) => page.locator(':focus').dispatchEvent('wheel', { deltaY: 100 }),
};
for (const [name, moveDown] of Object.entries(MOVES_DOWN)) {
  test(`a ${name} in the first frame reaches a rail that was not yet drawn`, async ({ tv, page }) => {
    await page.addInitScript(() => Object.assign(window, { requestAnimationFrame: () => 0 }));
    await tv.launch();
    await expect(tv.balance('coins')).toHaveCount(1);
    await expect(tv.tile('pass_day')).toHaveCount(0);
    await moveDown(page);
    await expect(tv.tile('pass_day')).toBeFocused();
  });
}

test('a payment is delivered though no frame is ever painted', async ({ tv, page }) => {
  await page.addInitScript(() => Object.assign(window, { requestAnimationFrame: () => 0 }));
  await tv.launch({ setUp: () => window.sandbox.pay('coins_100') });
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '100');
});

test('a payment is delivered though the catalog never comes', async ({ tv }) => {
  await tv.launch({
    setUp: (options) => {
      const { fetch } = options;
      window.sandbox.pay('coins_100');
      options.fetch = (url, init) =>
        String(url).endsWith('cont/list') ? new Promise(() => {}) : fetch(url, init);
    },
  });
  await expect.poll(() => tv.sandbox('invoices')).toMatchObject([{ applied: true }]);
  await expect(tv.focused).toHaveText('Opening the store…');
  await expect(tv.page.locator('.logo img')).toBeVisible();
});
