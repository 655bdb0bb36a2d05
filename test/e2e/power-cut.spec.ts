import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium, expect, test } from '@playwright/test';
import { createSandbox, serveSandbox } from '../../src/sandbox/node.js';
import { chromiumArgs, chromiumPath } from '../support/browser.js';
import { buildStore } from '../support/build-store.js';
import { tempDir } from '../support/temp-dir.js';

/** Starts Chromium in a process group of its own, so that one signal stops all of it at once. */
async function switchOn(profile: string, url: string) {
  const flags = ['--headless', '--remote-debugging-port=0', `--user-data-dir=${profile}`, ...chromiumArgs];
  if (process.getuid?.() === 0) flags.push('--no-sandbox');
  const child = spawn(chromiumPath, flags, { detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  const address = await new Promise<string>((resolve, reject) => {
    let output = '';
    child.stderr.on('data', (chunk) => {
      output += chunk;
      const found = /ws:\/\/\S+(?=\s)/.exec(output);
      if (found) resolve(found[0]);
    });
    exited.then(() => reject(new Error(output)));
  });
  const page = await (await chromium.connectOverCDP(address)).contexts()[0].newPage();
  await page.addInitScript(() => {
    window.webapis = {
      billing: {},
      sso: { getLoginUid: () => 'viewer-1' },
      productinfo: { getSystemConfig: () => 'US', getSmartTVServerType: () => 0 },
    };
  });
  let on = true;
  const pullThePlug = () => {
    if (on) process.kill(-child.pid, 'SIGKILL');
    on = false;
  };
  return { page, exited, pullThePlug, open: () => page.goto(url, { waitUntil: 'commit' }) };
}

test('a grant survives SIGKILL at the moment of apply', async () => {
  test.skip(process.platform === 'win32', 'Windows has no process groups to kill.');
  const sandbox = createSandbox({ catalog: [{ id: 'gems', title: 'Gems', type: 'consumable', price: '1' }] });
  const server = await serveSandbox(sandbox);
  const { url } = await buildStore({
    settings: { appId: sandbox.appId, dpiUrl: server.dpiUrl, products: { gems: { amount: 50 } } },
    env: { DPI_SECURITY_KEY: sandbox.securityKey },
  });
  const profile = tempDir();
  let tv = await switchOn(profile, url);
  try {
    sandbox.pay('gems');
    const stop = sandbox.subscribe((entry) => entry.name === 'invoice/apply' && tv.pullThePlug());
    await tv.open();
    expect(await tv.exited).toEqual([null, 'SIGKILL']);
    stop();
    // DPI will not offer it again, so the balance can only come from the disk.
    expect(sandbox.invoices()).toMatchObject([{ applied: true }]);

    tv = await switchOn(profile, url);
    await tv.open();
    await expect(tv.page.locator('[data-balance="gems"]')).toHaveAttribute('data-amount', '50');
    expect(sandbox.log.filter((entry) => entry.name === 'invoice/apply')).toHaveLength(1);
  } finally {
    tv.pullThePlug();
    await server.close();
  }
});
