import { execSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { createAuthority } from '../cli/support/certificates.js';
import { tempDir } from '../support/temp-dir.js';
import { withViteDev } from '../support/vite.js';
import { SHELL_ENV, test } from './installed.js';

test.describe.configure({ timeout: 900_000 });

const BLOCK = /(?:^`([\w.-]+)`\n\n)?^```(\w+)\n([\s\S]*?)^```/gm;

/** A reader in an empty folder. */
function readerOf(source: string) {
  const cwd = tempDir();
  const env = { ...SHELL_ENV, npm_config_audit: 'false', npm_config_prefer_offline: 'true' };

  /** Writes the files and runs the commands under one heading of a task, and returns what those printed. */
  function follow(task: string, heading: string, more = {}) {
    const page = readFileSync(join(PACKAGE_ROOT, 'docs/tasks', `${task}.md`), 'utf8');
    const section = page.split(/^## /m).find((text) => text.startsWith(heading));
    let printed = '';
    for (const [, name, language, text] of section.matchAll(BLOCK)) {
      if (name) writeFileSync(join(cwd, name), text);
      else if (language === 'sh') {
        const script = `set -e\n${text.replace('/path/to/tizen-checkout.tgz', source)}`;
        printed += execSync(script, { cwd, env: { ...env, ...more }, encoding: 'utf8' });
      }
    }
    return printed;
  }

  function edit(name: string, from: string, to: string) {
    writeFileSync(join(cwd, name), readFileSync(join(cwd, name), 'utf8').replace(from, to));
  }
  return { cwd, follow, edit };
}

test('every task of the manual works as it is written', async ({ source, page }) => {
  const { cwd, follow, edit } = readerOf(source);
  const app = page.frameLocator('iframe');
  const button = (name) => app.getByRole('button', { name });

  async function choose(...targets) {
    for (const target of targets) {
      await expect(target).toBeFocused({ timeout: 60_000 });
      await page.keyboard.press('Enter');
    }
  }
  /** Opens the app as a new viewer. */
  const inDevServer = (use) =>
    withViteDev(cwd, async (url) => {
      await page.goto(url);
      await use(url);
      await page.getByRole('button', { name: 'Reset' }).click();
      await expect(page.getByRole('button', { name: 'Refund' })).toHaveCount(0);
    });
  const filmPlays = () =>
    expect.poll(() => app.locator('video').evaluate((video) => video.currentTime)).toBeGreaterThan(0);
  async function subscribeAndWatch() {
    await choose(button('Watch'), app.locator('[data-item-id="premium_month"]'), button(/^Pay$/));
    await filmPlays();
  }

  await test.step('lock a film', async () => {
    for (const step of ['1', '2', '3']) follow('lock-a-film', step);
    await inDevServer(subscribeAndWatch);
  });

  async function signIn() {
    await choose(button('Watch'));
    await expect(app.locator('[data-item-id="premium_month"]')).toBeFocused();
    await page.keyboard.press('ArrowDown');
    await choose(button('Already a member? Sign in'));
    await page.getByRole('button', { name: 'Approve as member-1' }).click();
    await expect(button('Restore purchases')).toBeVisible();
  }
  /** What the seller's own hosts were asked. Their API knows no pretend token. */
  const asked = new Set<string>();
  await page.route('https://*.flix.example/**', (route) => {
    asked.add(route.request().url());
    return route.fulfill({ status: 401, headers: { 'Access-Control-Allow-Origin': '*' } });
  });

  await test.step('sign in with a phone', async () => {
    follow('sign-in-by-code', '2');
    await inDevServer(signIn);
    expect([...asked]).toEqual([]);
  });

  await test.step('count web subscribers', async () => {
    follow('web-subscribers', '1');
    await inDevServer(async () => {
      await signIn();
      await page.getByText('Web & login', { exact: true }).click();
      await page.getByRole('button', { name: 'Subscribe', exact: true }).click();
      await filmPlays();
    });
    expect([...asked]).toEqual(['https://api.flix.example/my-plans']);
    follow('lock-a-film', '2');
  });

  await test.step('sell coins', async () => {
    follow('sell-coins', '2');
    await inDevServer(async () => {
      await choose(button('Unlock'), button(/^Buy/), button(/^Pay$/), button('Done'));
      await expect(async () => {
        await page.keyboard.press('Escape');
        await expect(button('Unlock')).toBeFocused({ timeout: 1000 });
      }).toPass();
      await choose(button('Unlock'), button('Unlock'));
      await expect(app.locator('#message')).toHaveText('Level 4 is open.');
      await expect(app.locator('#coins')).toHaveText('70');
    });
  });

  await test.step('lock a film with React', async () => {
    follow('lock-a-film', '3');
    follow('lock-a-film', 'With React');
    edit('index.html', '/main.ts', '/main.tsx');
    await inDevServer(subscribeAndWatch);
  });

  await test.step('check access from a back end', async () => {
    for (const step of ['1', '2']) follow('check-access-from-a-back-end', step);
    await inDevServer(async (url) => {
      const mayWatch = () =>
        follow('check-access-from-a-back-end', '3', { CHECKOUT_URL: new URL('server', url).href });
      await subscribeAndWatch();
      expect(mayWatch()).toBe('true\n');
      await page.getByRole('button', { name: 'Refund' }).click();
      await expect.poll(mayWatch).toBe('false\n');
    });
  });

  await test.step('test a refund', () => {
    expect(follow('test-a-refund', 'In a Node test')).toMatch(/pass 1\b/);
  });

  // Its last step would call Samsung and a TV.
  await test.step('package it for a TV', () => {
    follow('put-it-on-a-tv', '1');
    const certificate = createAuthority().issue({ password: 'your-password' });
    for (const name of ['author.p12', 'distributor.p12']) cpSync(certificate.path, join(cwd, name));
    cpSync(join(PACKAGE_ROOT, 'docs/images/store.png'), join(cwd, 'public/icon.png'));
    edit('checkout.config.json', '"sandbox": true,', '');
    const printed = follow('put-it-on-a-tv', '2');
    expect(printed).toContain('My-Store.wgt');
    expect(printed).not.toMatch(/Warning|unsigned/i);
  });
});
