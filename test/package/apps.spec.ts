// The package in apps that are built on other people's real tools. They share one install, to save time.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { tempDir } from '../support/temp-dir.js';
import { simulatedWebapis } from '../support/vite.js';
import { test as base, install, start, whileRunning } from './installed.js';
import { onChromium, payForFirstPlan } from './old-tv.js';

/** How long plugins took depends on the machine. */
const WARNING = /[Ww]arn|deprecat|overrode|\(!\)|\[plugin|\[(?!PLUGIN_TIMINGS)[A-Z_]+\]/;
const ENV = { PATH: process.env.PATH, NO_COLOR: '1', DPI_SECURITY_KEY: 'my-key' };

/** `app` gives one of the folders in apps/, with the tools and the package installed above it. */
const test = base.extend({
  app: [
    async ({ source }, use, { project }) => {
      const root = join(String(process.env.PACKAGE_TEST_HOMES), `${project.name}-apps`);
      if (!existsSync(join(root, 'node_modules'))) {
        cpSync(join(PACKAGE_ROOT, 'test/package/apps'), root, { recursive: true });
        await install(root, source);
      }
      await use((name: string) => {
        const cwd = join(root, name);
        const dist = join(cwd, 'dist');
        rmSync(dist, { recursive: true, force: true });
        const launch = (tool, ...args) => start(join(root, 'node_modules/.bin', tool), args, cwd, ENV);
        async function run(...command) {
          const { code, output } = await launch(...command).ended;
          expect(code, output).toBe(0);
          return output;
        }
        /** What `package` warns of, but for the icon. */
        const warnings = async () =>
          (await run('tizen-checkout', 'package', '--app', 'dist'))
            .split(/^Warning: /m)
            .slice(1)
            .filter((text) => !text.includes('icon'));
        return { cwd, dist, launch, run, warnings };
      });
    },
    { scope: 'worker', timeout: 900_000 },
  ],
});

test.describe.configure({ timeout: 600_000 });

/** Opens a build from file://, as a TV does. Returns the page's errors, and the files that it has loaded. */
async function openAsTv(page, dist: string, query = '') {
  const tv = tempDir(simulatedWebapis());
  cpSync(dist, tv, { recursive: true });
  const seen = { errors: [], files: [] };
  page.on('pageerror', (error) => seen.errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && seen.errors.push(message.text()));
  page.on('request', (request) => seen.files.push(request.url().split('/').pop()));
  await page.goto(pathToFileURL(join(tv, 'index.html')).href + query);
  return seen;
}

const firstPlan = (app) => app.locator('[data-item-id="premium_month"]');
const payButton = (app) => app.getByRole('button', { name: 'Pay', exact: true });

/** One OK shows the terms and opens no sheet, the second opens the sheet, and the third pays. */
async function buyByKeys(page, app = page) {
  await page.keyboard.press('Enter');
  await expect(firstPlan(app)).toBeFocused({ timeout: 60_000 });
  await expect(payButton(app)).toHaveCount(0);
  await page.keyboard.press('Enter');
  await expect(payButton(app)).toBeFocused();
  await page.keyboard.press('Enter');
}

/** After the paywall, the app's own arrow and OK work at the first press. */
async function buyAndGoOn(page, app = page) {
  await buyByKeys(page, app);
  await expect(app.locator('output')).toHaveText('Aurora: unlocked');
  await page.keyboard.press('ArrowRight');
  if (await app.locator('li').count()) await expect(app.locator('[aria-current=true]')).toHaveText('Tides');
  await page.keyboard.press('Enter');
  await expect(app.locator('output')).toHaveText('Tides: unlocked');
}

const hasFocusOnAurora = (app) =>
  expect(app.locator('[aria-current=true]')).toHaveText('Aurora', { timeout: 60_000 });

test('React with Norigin on Vite 8 builds with no warning, and sells in German from file://', async ({
  app,
  page,
}) => {
  const { dist, run, warnings } = app('react');
  expect(await run('vite', 'build')).not.toMatch(WARNING);
  expect(await warnings()).toEqual([]);
  const script = readFileSync(
    join(
      dist,
      readdirSync(dist).find((name) => name.endsWith('.js')),
    ),
    'utf8',
  );
  expect(script).not.toMatch(/vendorDrm|Erneut versuchen/);
  expect(readdirSync(dist)).toContain('tizen-checkout-ui.css');

  const { errors, files } = await openAsTv(page, dist, '?language=de');
  await hasFocusOnAurora(page);
  await page.keyboard.press('Enter');
  await expect(firstPlan(page)).toBeFocused();
  await expect(page.getByRole('dialog')).toHaveAttribute('lang', 'de');
  await page.keyboard.press('Escape');
  await expect(page.locator('output')).toHaveText('Aurora: closed');
  await buyAndGoOn(page);
  expect(files.filter((name) => name.startsWith('language'))).toEqual(['language-de.js']);
  expect(errors).toEqual([]);
});

test("the same app sells in Vite 8's dev server, after its preview script", async ({ app, page }) => {
  const vite = app('react').launch('vite', '--host', '127.0.0.1', '--port', '0');
  await whileRunning(vite, /(http:\S+\/)\n/, async (url) => {
    await page.goto(url);
    const frame = page.frameLocator('iframe');
    await hasFocusOnAurora(frame);
    expect(await frame.locator('body').evaluate(() => window.vendorDrm)).toEqual({ name: 'pretend' });
    await buyAndGoOn(page, frame);
  });
  expect(vite.output()).not.toMatch(WARNING);
});

test('with plugin-legacy it starts from file://, on a new engine and on Chromium 64', async ({
  app,
  page,
}) => {
  const { dist, run, warnings } = app('react');
  expect(await run('vite', 'build', '--mode', 'legacy')).not.toMatch(WARNING);
  expect(await warnings()).toEqual([]);
  const { errors } = await openAsTv(page, dist, '?language=de');
  await hasFocusOnAurora(page);
  await expect(page.locator('li').first()).toHaveCSS('width', '400px');
  await buyAndGoOn(page);
  expect(errors).toEqual([]);

  await onChromium('64', dist, async (browser) => {
    await browser.text('[aria-current=true]').toBe('Aurora');
    await browser.press('OK');
    await payForFirstPlan(browser);
    await browser.text('output').toBe('Aurora: unlocked');
  });
});

test('a Blits app sells, and the OK that opens the paywall opens no sheet', async ({ app, page }) => {
  const { dist, run } = app('blits');
  await run('vite', 'build');
  const { errors } = await openAsTv(page, dist);
  await expect(page.locator('output')).toHaveText('Ready');
  await expect(page.locator('canvas')).toBeVisible();
  await buyAndGoOn(page);
  expect(errors).toEqual([]);
});

for (const dependencies of ['as they are', 'through Babel']) {
  test(`webpack 5, with dependencies ${dependencies}, sells in the preview and plays with AVPlay`, async ({
    app,
    page,
  }) => {
    const { cwd, dist, launch, run, warnings } = app('webpack');
    await run('webpack', '--env', `dependencies=${dependencies}`);
    cpSync(join(cwd, 'public'), dist, { recursive: true });
    cpSync(join(PACKAGE_ROOT, 'public/demo-player/clip.webm'), join(dist, 'clip.webm'));
    // So none is about syntax that is too new for a TV.
    expect(await warnings()).toEqual([
      expect.stringContaining('"accessOrigins": ["https://video.flix.test"]'),
    ]);

    writeFileSync(join(cwd, 'stand-ins.js'), "webapis.productinfo.getFirmware = () => 'my TV';");
    const options = ['--app', 'dist', '--script', 'stand-ins.js', '--port', '0', '--no-open'];
    await whileRunning(launch('tizen-checkout', 'preview', ...options), /(http:\S+\/)\n/, async (url) => {
      await page.goto(url);
      const frame = page.frameLocator('iframe');
      await expect(frame.locator('output')).toHaveText('Ready on my TV');
      await buyByKeys(page, frame);
      await expect(frame.locator('output')).toHaveText('Playing');
    });

    const { errors } = await openAsTv(page, dist, '?language=de');
    await expect(page.locator('output')).toHaveText(/^Ready/);
    await page.keyboard.press('Enter');
    await expect(firstPlan(page)).toBeFocused();
    await expect(page.getByRole('dialog')).toHaveAttribute('lang', 'de');
    expect(errors).toEqual([]);
  });
}

test('Jest 29, with its defaults, loads the library, the screens and the sandbox', async ({ app }) => {
  expect(await app('jest').run('jest')).toMatch(/Tests: +4 passed, 4 total/);
});
