import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from '@playwright/test';
import CDP from 'chrome-remote-interface';
import { chromiumArgs } from '../support/browser.js';
import { writeFontConfig } from './fonts.js';

const KEYS = { OK: 13, Left: 37, Up: 38, Right: 39, Down: 40, Back: 10009 };
const FONTS = writeFontConfig();
const SCREEN = { width: 1920, height: 1080 };

export interface Engine {
  path: string;
  args: string[];
}

/** Drives any Chromium from 64 on, by the DevTools protocol: Playwright needs a newer one. */
export async function startBrowser(engine: Engine, profile: string, errors: string[]) {
  const args = ['--headless', '--no-sandbox', '--hide-scrollbars', '--remote-debugging-port=0'];
  const child = spawn(
    engine.path,
    [...args, ...chromiumArgs, ...engine.args, `--user-data-dir=${profile}`, 'about:blank'],
    { env: { ...process.env, FONTCONFIG_FILE: FONTS }, detached: true, stdio: ['ignore', 'ignore', 'pipe'] },
  );
  const ended = once(child, 'exit');
  /** Ends the browser as a power cut would, with no time to save anything. */
  function kill() {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    return ended;
  }

  let log = '';
  child.stderr.on('data', (text) => {
    log += text;
  });
  child.on('exit', (code, signal) => {
    if (signal !== 'SIGKILL') errors.push(`The browser ended (${signal ?? code}): ${log.slice(-2000)}`);
  });
  let client: CDP.Client;
  try {
    await expect.poll(() => log).toMatch(/ws:\/\/127\.0\.0\.1:\d+\//);
    const address = { host: '127.0.0.1', port: Number(/ws:\/\/127\.0\.0\.1:(\d+)/.exec(log)[1]) };
    await expect.poll(() => CDP.List(address)).toContainEqual(expect.objectContaining({ type: 'page' }));
    client = await CDP({ ...address, local: true });
  } catch (error) {
    await kill();
    throw error;
  }
  const { Emulation, Input, Log, Page, Runtime } = client;
  Runtime.exceptionThrown(({ exceptionDetails: { exception, text } }) =>
    errors.push(exception?.description ?? text),
  );
  Runtime.consoleAPICalled(({ type, args }) => {
    if (type === 'error') errors.push(args.map((arg) => arg.description ?? arg.value).join(' '));
  });
  Log.entryAdded(({ entry }) => entry.level === 'error' && errors.push(`${entry.text} ${entry.url}`));

  /** `script` is source text, so that nothing compiles it into syntax that the engine lacks. */
  async function run(script: string) {
    const { result, exceptionDetails } = await Runtime.evaluate({
      expression: script,
      returnByValue: true,
      awaitPromise: true,
    });
    if (exceptionDetails) throw new Error(`${script}: ${result.description}`);
    return result.value;
  }
  const poll = (script: string) => expect.poll(() => run(script).catch(String), { message: script });

  return {
    kill,
    run,
    poll,
    /** `setUp` runs in the page before its own scripts. */
    async open(url: string, setUp = '') {
      await Promise.all([Page.enable(), Runtime.enable(), Log.enable()]);
      await Emulation.setDeviceMetricsOverride({ ...SCREEN, deviceScaleFactor: 1, mobile: false });
      await Page.bringToFront();
      await Page.addScriptToEvaluateOnNewDocument({ source: setUp });
      await Promise.all([Page.loadEventFired(), Page.navigate({ url })]);
    },
    reload: () => Promise.all([Page.loadEventFired(), Page.reload()]),
    async press(...keys: (keyof typeof KEYS)[]) {
      for (const key of keys) {
        for (const type of ['rawKeyDown', 'keyUp'])
          await Input.dispatchKeyEvent({ type, windowsVirtualKeyCode: KEYS[key] });
      }
    },
    focusedItem: () => poll('document.activeElement.getAttribute("data-item-id")'),
    text: (selector: string) => poll(`document.querySelector(${JSON.stringify(selector)}).textContent`),
    balance: (name: string) => poll(`document.querySelector('[data-balance="${name}"]').dataset.amount`),
    screenshot: async () => Buffer.from((await Page.captureScreenshot()).data, 'base64'),
  };
}

export type Browser = Awaited<ReturnType<typeof startBrowser>>;
