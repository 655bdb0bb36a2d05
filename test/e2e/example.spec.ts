import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from '@playwright/test';
import { build } from 'vite';
import { PACKAGE_ROOT } from '../../src/cli/package-root.js';
import { checkScript } from '../engines/static/check-script.js';
import { tempDir } from '../support/temp-dir.js';

/** Builds a copy of the example, in which `tizen-checkout` is this package as lib/ has it. */
async function buildExample(mode: string) {
  const root = tempDir({ '.env': 'VITE_APP_ID=3201901000000\nVITE_SECURITY_KEY=key' });
  for (const name of ['package.json', 'vite.config.ts', 'index.html', 'src']) {
    cpSync(join(PACKAGE_ROOT, 'examples/paywall', name), join(root, name), { recursive: true });
  }
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(PACKAGE_ROOT, join(root, 'node_modules/tizen-checkout'), 'junction');
  symlinkSync(join(PACKAGE_ROOT, 'node_modules/vite'), join(root, 'node_modules/vite'), 'junction');
  const { output } = await build({ root, mode, logLevel: 'warn' });
  const [{ code, modules }] = output.filter((file) => file.type === 'chunk');
  const parts = Object.keys(modules)
    .filter((id) => modules[id].renderedLength > 0 && !id.startsWith(root.replaceAll('\\', '/')))
    .map((id) => relative(PACKAGE_ROOT, id).replaceAll('\\', '/'));
  const page = join(root, 'dist/index.html');
  return { code, parts, html: readFileSync(page, 'utf8'), url: pathToFileURL(page).href };
}

let demo: Awaited<ReturnType<typeof buildExample>>;

test.beforeAll(async () => {
  test.setTimeout(300_000);
  await promisify(execFile)(process.execPath, [join(PACKAGE_ROOT, 'scripts/build-lib.mjs')]);
  demo = await buildExample('demo');
});

test('a viewer buys through the paywall with the remote, and a refund closes it again', async ({ page }) => {
  const [focused, message] = [page.locator(':focus'), page.getByRole('status')];
  await page.goto(demo.url);
  await expect(focused).toContainText('Monthly');
  await page.keyboard.press('ArrowRight');
  await expect(focused).toContainText('$69.99');

  await page.evaluate(() => sandbox.nextPayment('cancel'));
  await page.keyboard.press('Enter');
  await expect(message).toHaveText('The payment was cancelled.');
  await expect(focused).toContainText('Yearly');

  await page.keyboard.press('Enter');
  await expect(focused).toHaveText('Play episode 1');
  await page.keyboard.press('Enter');
  await expect(message).toHaveText('Now playing episode 1.');
  await page.reload();
  await expect(focused).toHaveText('Play episode 1');
  const invoices = await page.evaluate(() => sandbox.invoices());
  expect(invoices).toMatchObject([{ itemId: 'premium_year' }]);

  await page.evaluate((id) => sandbox.refund(id), invoices[0].invoiceId);
  await page.reload();
  await expect(message).toHaveText('Watch it with Premium.');
});

test('a payment whose result is lost still opens the paywall', async ({ page }) => {
  await page.goto(demo.url);
  await expect(page.locator(':focus')).toContainText('Monthly');
  await page.evaluate(() => sandbox.nextPayment('lose-result'));
  await page.keyboard.press('Enter');
  await expect.poll(() => page.evaluate(() => sandbox.invoices().length)).toBe(1);
  await page.reload();
  await expect(page.locator(':focus')).toHaveText('Play episode 1');
});

test('the production bundle holds the library and no Preact, sandbox, server or Node code', async () => {
  const foreign = (parts: string[]) =>
    parts.filter((part) => !/^lib\/((checkout|dpi|tv)\/|(index|options|wiring)\.js)/.test(part));
  const { code, parts, html } = await buildExample('production');
  expect(parts).toContain('lib/checkout/engine/engine.js');
  expect(foreign(parts)).toEqual([]);
  expect(checkScript(code).filter((fault) => fault !== 'AbortController')).toEqual([]);
  expect(html).toContain('<script src="$WEBAPIS/webapis/webapis.js">');

  expect(foreign(demo.parts)).toContain('lib/sandbox/sandbox.js');
  expect(foreign(demo.parts).filter((part) => !/^lib\/sandbox\/(?!node\.js)/.test(part))).toEqual([]);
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
