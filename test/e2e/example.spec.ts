import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from '@playwright/test';
import { parse } from 'acorn';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { tempDir } from '../support/temp-dir.js';
import { viteBuild, withViteDev } from '../support/vite.js';

/** A copy of the example, in which `tizen-checkout` is this package as lib/ has it. */
function copyOfExample() {
  const root = tempDir();
  const filter = (path: string) => !['node_modules', 'dist', '.env'].includes(basename(path));
  cpSync(join(PACKAGE_ROOT, 'examples/paywall'), root, { recursive: true, filter });
  for (const name of ['tizen-checkout', 'vite', 'react', 'react-dom', '@vitejs/plugin-react']) {
    const link = join(root, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(
      name === 'tizen-checkout' ? PACKAGE_ROOT : join(PACKAGE_ROOT, 'node_modules', name),
      link,
      'junction',
    );
  }
  return root;
}

function edit(root: string, path: string, from: string, to: string) {
  const text = readFileSync(join(root, path), 'utf8');
  expect(text).toContain(from);
  writeFileSync(join(root, path), text.replace(from, to));
}

test.beforeAll(async () => {
  test.setTimeout(300_000);
  await promisify(execFile)(process.execPath, [join(PACKAGE_ROOT, 'scripts/build-lib.mjs')]);
});

test('a viewer goes by keys from a locked film through the paywall to playback, and cancels', async ({
  page,
}) => {
  test.slow();
  const app = page.frameLocator('iframe');
  const film = app.getByRole('button', { name: /Silent Orbit/ });
  const button = (name: string) => app.getByRole('button', { name, exact: true });
  const shoot = (name: string) => page.screenshot({ path: test.info().outputPath(`${name}.png`) });
  async function press(...keys: string[]) {
    for (const key of keys) await page.keyboard.press(key);
  }

  await withViteDev(copyOfExample(), async (url) => {
    await page.goto(url);
    await expect(app.getByRole('button', { name: /Aurora Premium/ })).toBeFocused({ timeout: 60_000 });
    await press('ArrowRight');
    await shoot('home');
    await press('Enter');
    await expect(app.locator('[data-item-id="premium_month"]')).toBeFocused();
    await shoot('paywall');
    await press('ArrowRight', 'Escape');
    await expect(film).toBeFocused();

    await press('Enter');
    await expect(app.locator('[data-item-id="premium_month"]')).toBeFocused();
    await press('ArrowRight', 'Enter');
    await expect(button('Pay')).toBeFocused();
    await press('Escape');
    await expect(app.locator('[data-item-id="premium_year"]')).toBeFocused();
    await expect(app.locator('.frozen')).toHaveCount(0);
    // An OK just after the sheet has closed counts as meant for the sheet.
    await page.waitForTimeout(700);
    await press('Enter');
    await expect(button('Pay')).toBeFocused();
    // A real click fails on a button that something covers.
    await button('Pay').click({ trial: true });
    await shoot('sheet');
    await press('Enter');
    await expect.poll(() => app.locator('video').evaluate((video) => video.currentTime)).toBeGreaterThan(0.5);
    await shoot('player');

    await press('Escape');
    await expect(film).toBeFocused();
    await expect(film).not.toContainText('Premium');
    await press('ArrowUp', 'Enter');
    await expect(app.getByRole('button', { name: /Yearly/ })).toBeFocused();
    await press('Enter');
    await expect(button('Keep subscription')).toBeFocused();
    await press('ArrowRight', 'Enter');
    await expect(page.locator('[data-invoice-id]')).toContainText('Yearlycancelled by buyer');
    await expect(button('Done')).toBeFocused();
    await press('Enter');
    await shoot('cancelled');
    await press('Escape');
    await expect(button('My purchases')).toBeFocused();

    // The paid year still runs, until a refund ends it in the middle of a film.
    await press('ArrowDown', 'Enter');
    await expect(app.locator('video')).toBeVisible();
    await page.getByRole('button', { name: 'Refund' }).click();
    await expect(film).toContainText('Premium');
    await expect(page.getByRole('alert')).toHaveCount(0);
  });
});

test('the dev server keeps hot reload, follows the settings, and can have a server', async ({ page }) => {
  test.slow();
  const root = copyOfExample();
  edit(root, 'vite.config.ts', 'tizenCheckout()', 'tizenCheckout({ server: true })');
  const app = page.frameLocator('iframe');
  await withViteDev(root, async (url) => {
    await page.goto(url);
    await expect(app.getByRole('button', { name: /Aurora Premium/ })).toBeFocused({ timeout: 60_000 });
    await page.keyboard.press('ArrowRight');
    edit(root, 'src/Home.tsx', 'Tonight on', 'Today on');
    await expect(app.getByText('Today on Northlight')).toBeVisible();
    await expect(app.getByRole('heading', { level: 1 })).toHaveText('Silent Orbit');

    edit(root, 'checkout.config.json', '"Monthly"', '"Month by month"');
    await expect(page.getByLabel('Product', { exact: true })).toContainText('Month by month');
    await expect(app.getByRole('button', { name: /Aurora Premium/ })).toBeFocused();
    await page.getByRole('button', { name: 'Charge', exact: true }).click();
    await page.getByRole('button', { name: '+1 hour' }).click();
    await expect(app.getByText('Premium')).toHaveCount(0);
    const headers = { Authorization: 'Bearer viewer-1' };
    const onServer = await (await fetch(`${url}server/v1/entitlements`, { headers })).json();
    expect(onServer.entitlements).toHaveProperty('premium');
  });
});

test('a build is one classic script for Chromium 56, with no sandbox, and with a key only if it needs one', async () => {
  test.slow();
  const root = copyOfExample();
  async function build() {
    await viteBuild(root);
    const scripts = readdirSync(join(root, 'dist'), { recursive: true }).filter((name) =>
      name.endsWith('.js'),
    );
    expect(scripts).toHaveLength(1);
    return readFileSync(join(root, 'dist', scripts[0]), 'utf8');
  }
  edit(root, 'checkout.config.json', '"sandbox": true,', '');
  await expect(build()).rejects.toThrow('DPI_SECURITY_KEY is not set');

  writeFileSync(join(root, '.env'), 'DPI_SECURITY_KEY=the-real-key');
  const code = await build();
  expect(code).toContain('the-real-key');
  expect(code).not.toMatch(/Simulated|sandbox-security-key|Day Pass/);
  expect(code, 'what crashes Chromium 64').not.toMatch(/="bigint"|"bigint"[!=]/);
  // One statement, so it declares no globals.
  expect(parse(code, { ecmaVersion: 2017, sourceType: 'script' }).body).toHaveLength(1);
  const html = readFileSync(join(root, 'dist/index.html'), 'utf8');
  expect(html).toMatch(/<script src="\$WEBAPIS\/webapis\/webapis\.js">.*<script defer src="\.\/index-/s);
  expect(html).not.toMatch(/module|crossorigin|="\//);

  edit(root, 'checkout.config.json', '"name"', '"serverUrl": "https://shop.example", "name"');
  const withServer = await build();
  expect(withServer).toContain('https://shop.example');
  expect(withServer).not.toContain('the-real-key');
});

test('a page with no bundler sells through the script-tag build', async ({ page }) => {
  const dir = tempDir({
    'tizen-checkout.js': readFileSync(
      createRequire(import.meta.url).resolve('tizen-checkout/tizen-checkout.js'),
    ),
    'tv.js': readFileSync(join(PACKAGE_ROOT, 'lib/web/sandbox.js')),
    'index.html': `<!doctype html>
      <button autofocus onclick="checkout.buy('coins_100')">Buy</button><output></output>
      <script src="tv.js"></script>
      <script>var before = Object.keys(window);</script>
      <script src="tizen-checkout.js"></script>
      <script>
        window.added = Object.keys(window).filter((name) => !before.includes(name));
        const products = { coins_100: { balance: 'coins', amount: 100 } };
        const checkout = TizenCheckout.createCheckout({ ...CHECKOUT_SANDBOX.options, products });
        checkout.subscribe((state) => (document.querySelector('output').value = state.balances.coins));
      </script>`,
  });
  await page.goto(pathToFileURL(join(dir, 'index.html')).href);
  expect(await page.evaluate(() => window.added)).toEqual(['TizenCheckout']);
  await expect(page.locator('output')).toHaveText('0');
  await page.getByRole('button', { name: 'Buy' }).press('Enter');
  await page.getByRole('button', { name: 'Pay', exact: true }).click();
  await expect(page.locator('output')).toHaveText('100');
});
