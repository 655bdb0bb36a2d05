import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.js';
import { ENGINES } from '../../scripts/engines.mjs';

export default defineConfig({
  ...base,
  testDir: '.',
  outputDir: '../../test-results/engines',
  workers: 1,
  projects: ENGINES.map((engine) => ({ name: `chromium-${engine.version}`, use: { engine } })),
});
