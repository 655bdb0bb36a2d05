import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.js';

export default defineConfig({
  ...base,
  testDir: '.',
  globalSetup: './global-setup.ts',
  workers: 1,
  // An install from git holds the same files, so it needs only the tests that show that.
  projects: [{ name: 'tarball' }, { name: 'git', testMatch: ['imports.spec.ts', 'commands.spec.ts'] }],
});
