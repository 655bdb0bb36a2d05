import { expect } from '@playwright/test';
import { buildBundles } from '../support/build-store.js';
import { click } from './mouse.js';
import { packageFile, test } from './preview-fixture.js';

const products = { premium_month: { entitlement: 'premium' } };
const DAY = 86_400_000;

/** An app with a login of its own, which it names as it would on a TV. */
function appWith(options: string) {
  return {
    'checkout.config.json': JSON.stringify({ appId: '42', products }),
    'dist/library.js': packageFile('lib/web/tizen-checkout.js'),
    'dist/index.html': `<!doctype html><script src="library.js"></script><output></output>
      <script>
        var steps = [];
        var account = TizenCheckout.createAccount({ issuer: 'https://login.invalid', clientId: 'tv', audience: 'api' });
        var signIn = () => void account.startSignIn((step) => steps.push(step));
        var checkout = TizenCheckout.createCheckout({
          appId: '42', securityKey: sandbox.securityKey, products: ${JSON.stringify(products)}, account, ${options}
        });
        var plan = () => checkout.getState().subscriptions[0];
        checkout.subscribe(({ entitlements: { premium } }) => {
          document.querySelector('output').value = (account.userId() || 'nobody') + ' ' + (premium ? premium.billedBy : 'locked');
        });
      </script>`,
  };
}

test.beforeAll(() => buildBundles('sandbox', 'preview', 'tizen-checkout', 'app'));

for (const flags of [[], ['--server']]) {
  test(`a web subscriber signs in on the pretend phone, and their plan follows the panel ${flags}`, async ({
    preview,
    page,
  }) => {
    const { app, panel, press, url } = await preview(appWith(''), '--app', 'dist', ...flags);
    const shown = app.locator('output');
    await expect(shown).toHaveText('nobody locked');
    await press('Web & login');
    await press('Subscribe');

    await app.evaluate('signIn()');
    await press('Refuse');
    await expect.poll(() => app.evaluate('steps.at(-1).stage')).toBe('refused');
    await app.evaluate('signIn()');
    await expect.poll(() => app.evaluate('steps.at(-1).stage')).toBe('waiting');
    await expect(panel.getByRole('status')).toHaveText(await app.evaluate('steps.at(-1).userCode'));
    await press('Approve as member-1');
    await expect(shown).toHaveText('member-1 web.example');

    if (flags.length > 0) {
      const statusWith = async (token: string) =>
        (await fetch(`${url}server/v1/entitlements`, { headers: { Authorization: `Bearer ${token}` } }))
          .status;
      const token = await app.evaluate('account.getToken()');
      const forged = token.replace(
        /\.[^.]+\./,
        `.${Buffer.from('{"sub":"member-2"}').toString('base64url')}.`,
      );
      expect(await Promise.all([token, 'member-1', forged].map(statusWith))).toEqual([200, 401, 401]);
    }

    const endsAt = await app.evaluate('plan().endsAt');
    await press('+31 days');
    await expect.poll(() => app.evaluate('plan().endsAt')).toBeGreaterThan(endsAt + 27 * DAY);
    await press('Cancel');
    await expect.poll(() => app.evaluate('plan().renews')).toBe(false);
    await expect(shown).toHaveText('member-1 web.example');
    await press('Lapse');
    await expect(shown).toHaveText('member-1 locked');
    await press('Renew');
    await expect(shown).toHaveText('member-1 web.example');

    await page.reload();
    await expect(page.frameLocator('iframe').locator('output')).toHaveText('member-1 web.example');
    await press('Web & login');
    await press('Deactivate');
    await press('Relaunch');
    await expect(page.frameLocator('iframe').locator('output')).toHaveText('nobody locked');
    await expect(panel.getByRole('alert')).toHaveCount(0);
  });
}

test('an app’s own outsidePlans counts too, and the panel says when it fails under the pretend login', async ({
  preview,
}) => {
  const own = "{ id: 'a', entitlements: ['premium'], billedBy: 'Apple', renews: false }";
  const { app, panel, press } = await preview(
    appWith(`outsidePlans: async () => { if (window.refusing) throw new Error('401'); return [${own}]; }`),
    '--app',
    'dist',
  );
  await app.evaluate('signIn()');
  await press('Approve as member-2');
  await expect(app.locator('output')).toHaveText('member-2 Apple');
  await app.evaluate('refusing = true');
  await press('Web & login');
  await press('Subscribe');
  await expect(app.locator('output')).toHaveText('member-2 web.example');
  await expect(panel.getByRole('alert')).toHaveText(/outsidePlans failed/);

  await press('Reset');
  await expect(app.locator('output')).toHaveText('nobody locked');
});

test('in the demo, a newcomer subscribes on the web, and signs in by code', async ({ preview, page }) => {
  const { app, press, panel } = await preview({});
  const premium = app.locator('[data-item-id="premium_month"]');
  await expect(premium).toHaveAttribute('data-owned', 'false');
  await press('Web & login');
  await press('By code');
  await expect(panel.getByRole('button', { name: 'By code' })).toHaveAttribute('aria-pressed', 'true');
  await press('Subscribe');
  await expect(panel.getByRole('list', { name: 'Web plans' })).toContainText('member-1');

  await click(app.getByRole('button', { name: 'Sign in', exact: true }));
  const code = await panel.getByRole('status').textContent();
  await expect(app.locator('[data-user-code]')).toHaveText(code);
  await page.screenshot({ path: test.info().outputPath('phone.png') });
  await press('Approve as member-1');
  await expect(premium).toHaveAttribute('data-owned', 'true');
  await page.screenshot({ path: test.info().outputPath('member.png') });
});
