import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { createSandbox, serveSandbox } from '../../src/sandbox/node.js';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { start, test, whileRunning } from './installed.js';

/** The installed command in a new folder, with none of the developer's own variables. */
function sellerIn(home: string) {
  const cwd = mkdtempSync(join(home, 'store-'));
  const bin = join(home, 'node_modules/.bin/tizen-checkout');
  const launch = (args: string[], env = {}) => start(bin, args, cwd, { PATH: process.env.PATH, ...env });
  return { cwd, launch, run: (...args: string[]) => launch(args).ended };
}

const result = (code: number, words: string) => ({ code, output: expect.stringContaining(words) });

test('npx finds the command, and each command loads and has help', async ({ home }) => {
  const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
  expect(await start('npx', ['--offline', 'tizen-checkout', '--version'], home).ended).toEqual(
    result(0, version),
  );
  const { run } = sellerIn(home);
  const commands = (await run('--help')).output.match(/(?<=^ {2})[a-z-]+/gm);
  expect(commands).toEqual(expect.arrayContaining(['init', 'package', 'serve', 'customer']));
  for (const name of commands) {
    expect(await run(name, '--help')).toEqual(result(0, `Usage: tizen-checkout ${name}`));
  }
  expect(await run('build', '--fast')).toEqual(result(2, 'Unknown option'));
  expect(await run('build')).toEqual(result(1, 'npx tizen-checkout init'));
});

for (const flags of [[], ['--server']]) {
  test(`with no settings, ${['preview', ...flags].join(' ')} sells from the demo store`, async ({
    home,
    page,
  }) => {
    const args = ['preview', '--port', '0', '--no-open', ...flags];
    await whileRunning(sellerIn(home).launch(args), /(http:\S+\/)\n/, async (url) => {
      await page.goto(url);
      const store = page.frameLocator('iframe');
      await expect(store.locator('[data-balance="coins"]')).toBeVisible();
      const tile = store.locator('[data-item-id="premium_month"]');
      await tile.press('Enter');
      await expect(store.locator('button:focus:not([data-item-id])')).toBeVisible();
      await page.keyboard.press('Enter');
      await store.getByRole('button', { name: 'Pay', exact: true }).click();
      await expect(tile).toHaveAttribute('data-owned', 'true');
    });
  });
}

test('the starter settings build and package, and deploy says what it lacks', async ({ home }) => {
  const { cwd, run } = sellerIn(home);
  expect(await run('init')).toEqual(result(0, 'Wrote checkout.config.json'));
  expect(await run('build')).toEqual(result(0, 'Built My Store'));
  const packaged = await run('package');
  expect(packaged).toEqual(result(0, cwd));
  const wgt = unzipSync(readFileSync(String(/ as (.+\.wgt)/.exec(packaged.output)?.[1])));
  expect(Object.keys(wgt)).toEqual(
    expect.arrayContaining(['config.xml', 'index.html', 'icon.png', 'app.js', 'third-party-licenses.txt']),
  );
  expect(await run('deploy', '--emulator')).toEqual(result(1, 'unsigned'));
  expect(await run('serve', '--port', '0')).toEqual(result(1, 'npx tizen-checkout preview --server'));
});

test('doctor, serve and customer work against a DPI', async ({ home }) => {
  const { cwd, run, launch } = sellerIn(home);
  const sandbox = createSandbox();
  const { dpiUrl, close } = await serveSandbox(sandbox);
  writeFileSync(join(cwd, 'checkout.config.json'), JSON.stringify({ appId: sandbox.appId, dpiUrl }));
  writeFileSync(join(cwd, '.env'), `DPI_SECURITY_KEY=${sandbox.securityKey}\nCHECKOUT_AUTH=samsung-uid`);
  try {
    expect(await run('doctor')).toEqual(result(0, 'Failures: 0'));
    const isHealthy = async (port) =>
      expect((await fetch(`http://127.0.0.1:${port}/healthz`)).status).toBe(200);
    await whileRunning(launch(['serve', '--port', '0'], { HOST: '127.0.0.1' }), /"port":(\d+),/, isHealthy);
    expect(await run('customer', 'viewer-1')).toEqual(result(1, 'has no customer viewer-1'));
  } finally {
    await close();
  }
});
