import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { ENGINES, fetchEngine } from '../../scripts/engines.mjs';
import { startBrowser } from '../engines/browser.js';
import { tempDir } from '../support/temp-dir.js';
import { simulatedWebapis } from '../support/vite.js';

export const FOCUSED = '(document.activeElement.shadowRoot || document).activeElement';

/** Opens a build from file:// on an old TV's engine. An error in its console fails the test. */
export async function onChromium(version: string, dist: string, use: (browser) => Promise<void>) {
  const engine = ENGINES.find((one) => one.version === version);
  fetchEngine(engine);
  const tv = tempDir(simulatedWebapis());
  cpSync(dist, tv, { recursive: true });
  const errors: string[] = [];
  const browser = await startBrowser(engine, tempDir(), errors);
  try {
    await browser.open(pathToFileURL(join(tv, 'index.html')).href);
    await use(browser);
  } finally {
    await browser.kill();
  }
  expect(errors).toEqual([]);
}

export async function payForFirstPlan(browser) {
  await browser.poll(`${FOCUSED}.dataset.itemId`).toBe('premium_month');
  await browser.press('OK');
  await browser.poll(`${FOCUSED}.textContent`).toBe('Pay');
  await browser.press('OK');
}
