import { defineConfig } from '@playwright/test';
import { launchOptions } from './test/support/browser.js';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Generous, because a 1920x1080 page is drawn in software, maybe on two busy cores.
  timeout: 120_000,
  expect: { timeout: 15_000 },
  use: { viewport: { width: 1920, height: 1080 }, launchOptions, screenshot: 'only-on-failure' },
});
