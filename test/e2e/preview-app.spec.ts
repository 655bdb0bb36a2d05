import { expect } from '@playwright/test';
import { buildBundles } from '../support/build-store.js';
import { runCli } from '../support/cli.js';
import { tempDir } from '../support/temp-dir.js';
import { test as base, packageFile } from './preview-fixture.js';

const DPI = 'https://checkoutapi.samsungcheckout.com/openapi';
const KEY = 'the-sellers-key';
const products = { gems: { balance: 'gems', amount: 50 } };
const SETTINGS = { 'checkout.config.json': JSON.stringify({ appId: '42', products }) };
const WITH_KEY = { ...SETTINGS, '.env': `DPI_SECURITY_KEY=${KEY}` };
const RELEASED_LIBRARY = 'test/released/0.1.0/tizen-checkout.js';

/** An app with no sandbox code, and no webapis.js tag. */
function appWith(options: object, library = 'lib/web/tizen-checkout.js') {
  return {
    'dist/library.js': packageFile(library),
    'dist/index.html': `<!doctype html>
      <script src="library.js"></script>
      <button autofocus onclick="checkout.buy('gems')">Buy</button><output></output>
      <script>
        var keys = [];
        addEventListener('keydown', (event) => keys.push(event.keyCode), true);
        tizen.tvinputdevice.registerKey('MediaPlay');
        var checkout = TizenCheckout.createCheckout(${JSON.stringify({ appId: '42', ...options })});
        checkout.subscribe(({ status, balances }) => {
          document.querySelector('output').value = status + ' ' + (balances.gems || 0);
        });
      </script>`,
  };
}

const test = base.extend({
  open: ({ preview, page }, use) =>
    use(async (files: object, ...flags: string[]) => {
      const { url, app } = await preview(files, '--app', 'dist', ...flags);
      async function buyGems() {
        await expect(app.locator('output')).toHaveText('ready 0');
        await app.getByRole('button', { name: 'Buy' }).press('Enter');
        await expect(app.getByRole('button', { name: 'Pay', exact: true })).toBeFocused();
        await page.keyboard.press('Enter');
        await expect(app.locator('output')).toHaveText('ready 50');
      }
      return { url, app, buyGems, warnings: page.getByRole('alert') };
    }),
});

test.beforeAll(() => buildBundles());

for (const [name, app, flags] of [
  ['over HTTP', () => appWith({ securityKey: KEY, products }), []],
  ['through webapis', () => appWith({ securityKey: KEY, products, transport: 'webapis' }), []],
  ['with the library of 0.1.0', () => appWith({ securityKey: KEY, products }, RELEASED_LIBRARY), []],
  ['through the server', () => appWith({ securityKey: KEY, products }), ['--server']],
  [
    "through the server, in place of the seller's own",
    () => appWith({ serverUrl: 'https://shop.invalid/tv' }, RELEASED_LIBRARY),
    ['--server'],
  ],
] as const) {
  test(`the seller's app sells ${name}, and a refund reaches it`, async ({ open, page }) => {
    const preview = await open({ ...WITH_KEY, ...app() }, ...flags);
    await preview.buyGems();
    await expect(page.getByRole('list', { name: 'Calls' })).toContainText('invoice/apply');
    await page.getByRole('button', { name: /^Refund/ }).click();
    await expect(preview.app.locator('output')).toHaveText('ready 0');
    await expect(preview.warnings).toHaveCount(0);
  });
}

test('with no settings file, the sandbox sells what the app names', async ({ open, page }) => {
  const { app, buyGems } = await open(appWith({ securityKey: KEY, products }));
  await buyGems();
  await page.keyboard.press('Escape');
  expect(await app.evaluate('[keys, innerWidth, innerHeight]')).toEqual([[13, 10009], 1920, 1080]);

  await page.getByRole('combobox', { name: 'Language' }).selectOption('de');
  await expect.poll(() => app.evaluate('navigator.language').catch(String)).toBe('de');
  await expect(app.locator('output')).toHaveText('ready 50');
});

for (const [name, app, words] of [
  ['app ID', () => appWith({ appId: '7', securityKey: KEY, products }), /app ID 7, and the sandbox has 42/],
  ['key', () => appWith({ securityKey: 'another', products }), /another security key/],
  [
    'products',
    () => appWith({ securityKey: KEY, products: { gems: { balance: 'gems', amount: 5 }, gold: {} } }),
    /does not sell: gold\..*these products give: gems\./s,
  ],
  [
    'server',
    () => appWith({ serverUrl: 'https://shop.invalid' }, RELEASED_LIBRARY),
    /its server are blocked/,
  ],
] as const) {
  test(`the panel says when the app and the settings differ on the ${name}`, async ({ open, page }) => {
    await open({ ...WITH_KEY, ...app() });
    await expect(page.getByRole('complementary')).toContainText(words);
  });
}

test("an app's own calls to DPI are answered, by fetch and by XMLHttpRequest", async ({ open }) => {
  const { app } = await open({
    ...SETTINGS,
    'dist/config.xml': '<widget><content src="tv/start.html"/></widget>',
    'dist/tv/start.html': '<script src="$WEBAPIS/webapis/webapis.js" onload="loaded = true"></script>',
    'dist/tv/data.json': '{ "mine": true }',
  });
  const seen = await app.evaluate(async (dpi) => {
    const body = new URLSearchParams({ AppID: '42', CountryCode: 'US', CustomID: 'viewer-1' });
    body.set('InvoiceID', sandbox.pay('gems'));
    const xhr = new XMLHttpRequest();
    const send = (method, url, timeout = 0) =>
      new Promise((resolve) => {
        xhr.open(method, url);
        Object.assign(xhr, { responseType: 'json', timeout });
        xhr.onload = xhr.onerror = xhr.ontimeout = ({ type }) => resolve([type, xhr.status, xhr.response]);
        xhr.send(body);
      });
    const fetched = await (
      await fetch(new Request(`${dpi}/invoice/verify`, { method: 'POST', body }))
    ).json();
    const applied = await send('POST', `${dpi}/invoice/apply`);
    const type = xhr.getResponseHeader('Content-Type');
    sandbox.injectFault({ call: '*', fault: 'network-error' });
    const failed = await send('POST', `${dpi}/invoice/apply`);
    sandbox.injectFault({ call: '*', fault: 'hang' });
    const hung = await send('POST', `${dpi}/invoice/apply`, 10);
    return { loaded, fetched, applied, type, failed, hung, own: await send('GET', 'data.json') };
  }, DPI);
  expect(seen).toMatchObject({
    loaded: true,
    fetched: { CPStatus: '100000' },
    applied: ['load', 200, { CPStatus: '100000' }],
    type: expect.stringContaining('application/json'),
    failed: ['error', 0, null],
    hung: ['timeout', 0, null],
    own: ['load', 200, { mine: true }],
  });
});

test('secrets in the folder are not served, and a folder with no app is refused', async ({ open }) => {
  const files = { 'dist/index.html': '', 'dist/.env': 'x', 'dist/author.p12': 'x', 'dist/a #1%.txt': 'x' };
  const { url } = await open({ ...WITH_KEY, ...files }, '--server');
  const paths = ['a%20%231%25.txt', '.env', 'author.p12', '..%2Fcheckout.config.json'];
  const statuses = await Promise.all(paths.map(async (path) => (await fetch(url + path)).status));
  expect(statuses).toEqual([200, 404, 404, 404]);
  expect(await (await fetch(`${url}index.html`)).text()).not.toContain(KEY);

  for (const [dir, words] of [
    ['dist', 'is not a folder'],
    ['.', 'has no index.html'],
  ]) {
    const result = await runCli(['preview', '--app', dir, '--port', '0'], tempDir());
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(words) });
  }
});

test("the sandbox's sign-in page and controls get the keys over an open paywall", async ({ open, page }) => {
  const files = appWith({ securityKey: KEY, products: { premium_month: { entitlement: 'premium' } } });
  files['dist/ui.js'] = packageFile('lib/web/tizen-checkout-ui.js');
  files['dist/index.html'] += '<script src="ui.js"></script>';
  const { url } = await open(files);
  await page.getByRole('button', { name: 'Charge', exact: true }).click();
  await page.getByRole('button', { name: 'Signed out' }).click();

  await page.goto(`${url}index.html`);
  await page.evaluate(`void TizenCheckoutUI.createScreens(checkout)
    .presentPaywall({ entitlement: 'premium' }).then((result) => (window.result = result))`);
  const plan = page.locator('[data-item-id="premium_month"]');
  await expect(plan).toBeFocused();
  await page.keyboard.press('ArrowUp');
  const drawer = page.getByRole('dialog', { name: 'Sandbox controls' });
  const repeatUp = () => page.keyboard.down('ArrowUp').then(() => drawer.count());
  await expect.poll(repeatUp, { intervals: [30], timeout: 60_000 }).toBe(1);
  await page.keyboard.up('ArrowUp');
  await page.keyboard.press('ArrowDown');
  await expect(drawer.getByRole('button', { name: 'Signed out' })).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(plan).toBeFocused();

  await page.getByRole('button', { name: /Sign in$/ }).press('Enter');
  await expect(page.getByRole('button', { name: 'Sign in as viewer-1' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect.poll(() => page.evaluate('window.result')).toEqual({ status: 'unlocked' });
});
