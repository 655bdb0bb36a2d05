import { test as base, expect } from '@playwright/test';
import { buildStore } from '../support/build-store.js';
import { tempDir } from '../support/temp-dir.js';
import { type Browser, type Engine, startBrowser } from './browser.js';

export { expect };

type Start = (options?: { profile?: string; on?: Engine; expected?: RegExp }) => Promise<Browser>;

export const test = base.extend<{ start: Start }, { engine: Engine; demoUrl: string }>({
  engine: [undefined, { scope: 'worker', option: true }],
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  demoUrl: [async ({}, use) => use((await buildStore()).url), { scope: 'worker', timeout: 120_000 }],
  /** Starts the project's engine. Any error in its console fails the test, unless it is `expected`. */
  start: async ({ engine }, use) => {
    const errors: string[] = [];
    const started: Browser[] = [];
    let allowed: RegExp | undefined;
    await use(async ({ profile = tempDir(), on = engine, expected } = {}) => {
      allowed = expected;
      started.push(await startBrowser(on, profile, errors));
      return started.at(-1);
    });
    await Promise.all(started.map((browser) => browser.kill()));
    expect(errors.filter((error) => !allowed?.test(error))).toEqual([]);
  },
});

/** A script that sets the TV's menu language. */
export function inLocale(locale: string): string {
  return `Object.defineProperty(navigator, 'language', { value: '${locale}' });`;
}
