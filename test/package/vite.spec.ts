import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { ensureSigningTools } from '../../scripts/signing-tools.mjs';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { createAuthority, signingEnv } from '../cli/support/certificates.js';
import { tempDir } from '../support/temp-dir.js';
import { viteBuild, withViteDev } from '../support/vite.js';
import { install, start, test } from './installed.js';
import { FOCUSED, onChromium, payForFirstPlan } from './old-tv.js';

const VITE_VERSION = JSON.parse(
  readFileSync(join(PACKAGE_ROOT, 'node_modules/vite/package.json'), 'utf8'),
).version;

/** It has no settings file, and no sandbox code. */
const PLAIN_APP = {
  'package.json': '{ "private": true, "type": "module" }',
  'vite.config.js': `import { tizenCheckout } from 'tizen-checkout/vite';
    export default { plugins: [tizenCheckout()] };`,
  'index.html': '<!doctype html><output>Locked</output><script type="module" src="/main.js"></script>',
  'main.js': `import { createCheckout } from 'tizen-checkout';
    import { createScreens } from 'tizen-checkout/ui';
    const products = { premium_month: { entitlement: 'premium' } };
    const checkout = createCheckout({ appId: '3201907000000', securityKey: 'my-key', products });
    createScreens(checkout, { name: 'Flix' }).presentPaywall({ entitlement: 'premium' }).then((result) => {
      document.querySelector('output').value = result?.status;
    });`,
};

test.describe.configure({ timeout: 600_000 });

test('a plain Vite app sells in the dev server and on Chromium 69, and is signed', async ({
  source,
  page,
}) => {
  const cwd = tempDir(PLAIN_APP);
  await install(cwd, source, `vite@${VITE_VERSION}`);

  await withViteDev(cwd, async (url) => {
    await page.goto(url);
    const app = page.frameLocator('iframe');
    await expect(app.locator('[data-item-id="premium_month"]')).toBeFocused({ timeout: 60_000 });
    await page.keyboard.press('Enter');
    await expect(app.getByRole('button', { name: 'Pay', exact: true })).toBeFocused();
    await page.keyboard.press('Enter');
    await expect(app.locator('output')).toHaveText('unlocked');
    await expect(page.getByText('charged for premium_month')).toBeVisible();
  });

  await viteBuild(cwd);
  const dist = join(cwd, 'dist');
  for (const name of readdirSync(dist))
    expect(readFileSync(join(dist, name), 'utf8')).not.toContain('Simulated');
  await onChromium('69', dist, async (browser) => {
    await payForFirstPlan(browser);
    await browser.text('output').toBe('unlocked');
  });

  ensureSigningTools();
  const authority = createAuthority();
  const env = { PATH: process.env.PATH, ...signingEnv(authority.issue({ password: 'secret' })) };
  // The app has no config.xml, so one is made from these.
  writeFileSync(join(cwd, 'checkout.config.json'), '{ "appId": "3201907000000", "name": "Flix" }');
  const bin = join(cwd, 'node_modules/.bin/tizen-checkout');
  const { code, output } = await start(bin, ['package', '--app', 'dist'], cwd, env).ended;
  expect(code, output).toBe(0);
  expect(output.split('\n').filter((line) => line.startsWith('Warning') && !line.includes('icon'))).toEqual(
    [],
  );
  const files = unzipSync(readFileSync(join(cwd, 'build/Flix.wgt')));
  expect(Buffer.from(files['index.html'])).toEqual(readFileSync(join(cwd, 'dist/index.html')));
  const options = '--enabled-reference-uris empty,same-doc,local,remote --id-attr:Id Object'.split(' ');
  const verify = (dir: string, file: string) =>
    execFileSync('xmlsec1', ['--verify', '--trusted-pem', authority.root, ...options, file], {
      cwd: dir,
      stdio: 'pipe',
    });
  for (const signature of ['author-signature.xml', 'signature1.xml']) {
    verify(tempDir(files), signature);
    expect(() => verify(tempDir({ ...files, 'index.html': 'changed' }), signature)).toThrow();
  }
});

test('the example, copied out of the package, builds and sells on Chromium 64', async ({ home, source }) => {
  const cwd = tempDir();
  cpSync(join(home, 'node_modules/tizen-checkout/examples/paywall'), cwd, { recursive: true });
  await install(cwd, source);
  await viteBuild(cwd);
  await onChromium('64', join(cwd, 'dist'), async (browser) => {
    await browser.poll(`${FOCUSED}.textContent`).toBe('The Last AuroraPremium');
    // The keys of this driver do not click buttons.
    await browser.run(`${FOCUSED}.dispatchEvent(new MouseEvent('click', { bubbles: true, detail: 1 }))`);
    await payForFirstPlan(browser);
    await browser.text('footer h2').toBe('The Last Aurora');
  });
});
