import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import CDP from 'chrome-remote-interface';
import { chromiumArgs, chromiumPath } from '../../support/browser.js';
import { tempDir } from '../../support/temp-dir.js';
import { type Processes, processesOf } from './processes.js';
import { Tab } from './tab.js';

/** A browser goes on starting up after it first answers, and would take that time from the page. */
const START_UP_MS = 1500;
const FLAGS = [
  '--headless',
  '--no-sandbox',
  '--no-first-run',
  '--disable-gpu',
  '--disable-extensions',
  '--disable-component-update',
  '--disable-dev-shm-usage',
  '--disable-features=SpareRendererForSitePerProcess,BackForwardCache,Translate',
  '--remote-debugging-port=0',
];

export type OpenTab = (throttle?: number) => Promise<Tab>;

/**
 * Runs `work` in a browser with a new profile on disk. It is driven by the bare DevTools protocol, because
 * Playwright's own scripts and network log would be counted as the page's work.
 */
export async function withBrowser<T>(
  work: (openTab: OpenTab, processes: Processes) => Promise<T>,
): Promise<T> {
  const dir = tempDir({ 'blank.html': '' });
  const args = [...FLAGS, ...chromiumArgs, `--user-data-dir=${join(dir, 'profile')}`, 'about:blank'];
  const browser = spawn(chromiumPath ?? chromium.executablePath(), args, {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const closed = once(browser, 'close');
  try {
    const port = await new Promise<number>((resolve, reject) => {
      let log = '';
      browser.stderr.on('data', (text) => {
        log += text;
        const found = /listening on ws:\/\/127\.0\.0\.1:(\d+)/.exec(log);
        if (found) resolve(Number(found[1]));
      });
      closed.then(() => reject(new Error(`Chromium did not start:\n${log}`)), reject);
    });
    await sleep(START_UP_MS);
    const address = { host: '127.0.0.1', port };
    const control = await CDP({ ...address, target: (await CDP.Version(address)).webSocketDebuggerUrl });
    return await work(async (throttle) => {
      // Each tab has a new process. It starts on an empty file, so that the throttle is on before the page is.
      const target = await CDP.New({ ...address, url: pathToFileURL(join(dir, 'blank.html')).href });
      const tab = new Tab(await CDP({ ...address, target }), () => CDP.Close({ ...address, id: target.id }));
      await tab.prepare(throttle);
      return tab;
    }, processesOf(control));
  } finally {
    browser.kill();
    await closed;
  }
}
