import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, expect } from '@playwright/test';
import { build } from 'vite';
import { afterAll, beforeAll, onTestFinished, test } from 'vitest';
import { launchOptions } from '../support/browser.js';
import { tempDir } from '../support/temp-dir.js';

// The least that an app does, so that these tests see the sandbox alone.
const APP = `<!doctype html><meta charset="utf-8"><script src="sandbox.js"></script>
<button id="buy" autofocus>Buy</button>
<script>
  var seen = [], results = [];
  for (const type of ['keydown', 'keyup']) addEventListener(type, (e) => seen.push(type + ' ' + e.key), true);
  document.addEventListener('visibilitychange', () => seen.push('sync'));
  buy.onclick = () => webapis.billing.buyItem(sandbox.appId, 'PRD', JSON.stringify({
    OrderItemID: 'coins_100', OrderTitle: 'Coins', OrderTotal: '0.99', OrderCurrencyID: 'USD', OrderCustomID: 'viewer-1',
  }), (data) => results.push(data.payResult));
  var databaseIsNew = new Promise((resolve) => {
    const request = indexedDB.open('tizen-checkout');
    request.onupgradeneeded = () => resolve(true);
    request.onsuccess = () => resolve(false);
  });
</script>`;

const dir = tempDir({
  'index.html': APP,
  'policy.html': `<!doctype html><meta http-equiv="Content-Security-Policy" content="style-src 'self'">${APP}`,
  'preview.html': '<!doctype html><meta charset="utf-8"><script src="preview.js"></script>',
});
let browser: Browser;

beforeAll(async () => {
  for (const mode of ['sandbox', 'preview']) await build({ mode, logLevel: 'error', build: { outDir: dir } });
  browser = await chromium.launch(launchOptions);
});
afterAll(() => browser.close());

const eventually = expect.configure({ timeout: 15_000 });

async function open(url = pathToFileURL(join(dir, 'index.html')).href) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.route('http://127.0.0.1/*', (route) =>
    route.fulfill({ path: join(dir, new URL(route.request().url()).pathname) }),
  );
  await page.goto(url);
  const named = (name: string) => page.getByRole('button', { name, exact: true });
  return { page, named, keyboard: page.keyboard, sheet: page.locator('[role=dialog][data-sandbox-sheet]') };
}

test('a held OK neither pays nor leaks back to the app, and focus returns', async () => {
  const { page, named, keyboard, sheet } = await open();
  await named('Buy').focus();
  await keyboard.down('Enter');
  await eventually(named('Pay')).toBeFocused();
  await keyboard.down('Enter');
  await page.evaluate("dispatchEvent(new KeyboardEvent('keydown', { keyCode: 13, repeat: false }))");
  await keyboard.up('Enter');
  await named('Buy').focus();
  await eventually(named('Pay')).toBeFocused();
  await eventually(sheet).toContainText('Simulated payment');

  await keyboard.down('Enter');
  await keyboard.down('Enter');
  await keyboard.up('Enter');
  await eventually(sheet).toHaveCount(0);
  await eventually(named('Buy')).toBeFocused();
  expect(await page.evaluate('[results, seen]')).toEqual([['SUCCESS'], ['keydown Enter', 'keyup Enter']]);
});

test('arrows, Back and the mouse reach every outcome, and state survives a reload', async () => {
  const { page, named, keyboard } = await open();
  for (const keys of [
    ['Escape'],
    ['Backspace'],
    ['ArrowDown', 'Enter'],
    ['ArrowDown', 'ArrowRight', 'Enter'],
  ]) {
    await named('Buy').click();
    for (const key of keys) await keyboard.press(key);
  }
  await named('Buy').click();
  await named('Charge but lose the result').click();
  await named('Buy').click();
  await page.evaluate("dispatchEvent(new KeyboardEvent('keydown', { keyCode: 10009 }))");
  expect(await page.evaluate('results')).toEqual([
    'CANCEL',
    'CANCEL',
    'CANCEL',
    'FAILED',
    'FAILED',
    'CANCEL',
  ]);
  await page.reload();
  expect(await page.evaluate('sandbox.invoices().length')).toBe(1);
});

test('the sheet gets its keys over a modal dialog, and gives focus back inside a shadow root', async () => {
  const { page, named, keyboard } = await open();
  await page.evaluate(`{
    const dialog = document.body.appendChild(document.createElement('dialog'));
    const root = dialog.appendChild(document.createElement('div')).attachShadow({ mode: 'open' });
    root.append(document.createElement('button'), buy);
    dialog.showModal();
    addEventListener('keydown', (event) => event.stopImmediatePropagation(), true);
  }`);
  await named('Buy').click();
  await eventually(named('Pay')).toBeFocused();
  await named('Pay').click({ trial: true });
  await keyboard.press('Enter');
  await eventually(named('Buy')).toBeFocused();
  expect(await page.evaluate('results')).toEqual(['SUCCESS']);
});

test('the OK that opens the sheet from keydown does not press Pay', async () => {
  const { page, named, keyboard } = await open();
  await page.evaluate("document.addEventListener('keydown', buy.onclick, { once: true })");
  await keyboard.press('Enter');
  await eventually(named('Pay')).toBeFocused();
  expect(await page.evaluate('results')).toEqual([]);
});

test('the sheet and the drawer keep the remote and the mouse over a focus trap and a player’s frame', async () => {
  const { page, named, keyboard } = await open();
  for (const path of ['tabbable/dist/index.umd.js', 'focus-trap/dist/focus-trap.umd.js']) {
    await page.addScriptTag({ content: readFileSync(join('node_modules', path), 'utf8') });
  }
  await page.evaluate(`
    var player = document.body.appendChild(document.createElement('iframe'));
    buy.addEventListener('blur', () => buy.focus());
    void focusTrap.createFocusTrap(document.body, { escapeDeactivates: false }).activate();`);
  await named('Buy').click();
  await page.evaluate('player.contentWindow.focus()');
  await eventually.poll(() => page.evaluate('document.activeElement.textContent')).toBe('Pay');
  await keyboard.press('ArrowDown');
  await keyboard.press('Enter');
  await named('Buy').click();
  await named('Pay').click();
  await eventually.poll(() => page.evaluate('results')).toEqual(['CANCEL', 'SUCCESS']);
  await eventually(named('Buy')).toBeFocused();

  const repeatUp = () => keyboard.down('ArrowUp').then(() => named('Offline').count());
  await eventually.poll(repeatUp, { intervals: [30] }).toBe(1);
  await keyboard.up('ArrowUp');
  for (const key of ['ArrowDown', 'ArrowRight', 'Enter']) await keyboard.press(key);
  await named('Offline').click();
  expect(await page.evaluate('sandbox.status()')).toMatchObject({ account: 'viewer-2', online: false });
});

test.each([
  ['in its own styles', '', 'rgba(4, 6, 12, 0.8)'],
  [
    'plainly, on an engine with no adopted styles',
    'delete Document.prototype.adoptedStyleSheets',
    'rgb(255, 255, 255)',
  ],
])('under a content policy that blocks inline styles, the sheet shows %s', async (_, change, background) => {
  const { page, named, sheet } = await open(pathToFileURL(join(dir, 'policy.html')).href);
  await page.evaluate(change);
  await named('Buy').click();
  await eventually(sheet).toHaveCSS('background-color', background);
  await eventually(named('Pay')).toBeInViewport({ ratio: 1 });
  await named('Pay').click();
  await eventually.poll(() => page.evaluate('results')).toEqual(['SUCCESS']);
});

test('controls make the app sync once, and pay does not', async () => {
  const { page } = await open();
  const after = (code: string) =>
    page.evaluate(`${code}; new Promise((done) => setTimeout(() => done(seen)))`);
  expect(await after("sandbox.pay('coins_100')")).toEqual([]);
  expect(await after("sandbox.setCountry('DE'); sandbox.advanceClock(1)")).toEqual(['sync']);
});

test('signs in on a sheet, and relaunches after an exit', async () => {
  const { page, named, sheet } = await open();
  await page.evaluate("sandbox.setAccount(null); webapis.sso.showAccountView('app', () => {})");
  await named('Sign in as viewer-2').click();
  await page.evaluate('tizen.application.getCurrentApplication().exit()');
  await eventually(sheet).toContainText('The app has closed');
  await Promise.all([page.waitForEvent('load'), named('Relaunch').click()]);
  expect(await page.evaluate('webapis.sso.getLoginUid()')).toBe('viewer-2');
});

test("reset clears the library's storage, though its database is open, and nothing else", async () => {
  const { page } = await open();
  await page.evaluate(
    "localStorage['tizen-checkout:a'] = localStorage.mine = sandbox.pay('coins_100'); databaseIsNew",
  );
  await page.reload();
  expect(await page.evaluate('databaseIsNew')).toBe(false);
  await Promise.all([page.waitForEvent('load'), page.evaluate('sandbox.reset()')]);
  expect(await page.evaluate('databaseIsNew')).toBe(true);
  expect(await page.evaluate('Object.keys(localStorage).sort()')).toEqual(['mine', 'tizen-checkout-sandbox']);
  expect(await page.evaluate('sandbox.invoices()')).toEqual([]);
});

test("the preview's panel drives the store's sandbox, and hands the keys back", async () => {
  const { page, named, keyboard } = await open('http://127.0.0.1/preview.html');
  const store = page.frames()[1];
  await keyboard.press('a');
  await named('+1 day').click();
  await keyboard.press('b');
  expect(await store.evaluate('seen')).toEqual(expect.arrayContaining(['keydown a', 'keydown b']));

  await store.evaluate("sandbox.setCatalog([{ ...sandbox.catalog()[0], title: '<b>Plan</b>' }])");
  await eventually(page.getByLabel('Product')).toHaveText('<b>Plan</b>');
  await named('Charge').click();
  await named('Fail renewal').click();
  await eventually(page.locator('[data-invoice-id]')).toContainText('<b>Plan</b>payment failed');
  await named('Refund').click();
  await page.getByRole('combobox', { name: 'Country' }).selectOption('KR');
  await named('Offline').click();
  await named('Signed out').click();
  await page.getByLabel('Next payment').selectOption('Charged: FAILED');
  await eventually(page.getByRole('list', { name: 'Calls' })).toContainText('failRenewal');
  expect(await store.evaluate('[sandbox.status(), sandbox.invoices()[0]]')).toMatchObject([
    { account: null, country: 'KR', online: false, clockOffset: 86_400_000, nextPayment: 'lose-result' },
    { refunded: true },
  ]);

  await named('Faults').click();
  await named('+2 days').click();
  await named('No').click();
  expect(await store.evaluate('sandbox.status()')).toMatchObject({
    renewalDelay: 172_800_000,
    renewalDelayAnnounced: false,
  });
  await eventually(page.getByRole('button', { name: /^Faults/ })).toHaveText('Faults1');
  await named('Store').click();

  await named('Reset').click();
  await eventually(page.getByLabel('Product').locator('option')).toHaveCount(17);
  await eventually(page.getByRole('list', { name: 'Calls' })).toBeEmpty();
  await eventually(named('Online')).toHaveAttribute('aria-pressed', 'true');
});
