import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.js';

export default defineConfig({
  ...base,
  testDir: '.',
  globalSetup: './global-setup.ts',
  workers: 1,
  projects: [{ name: 'tarball' }, { name: 'git', testIgnore: 'vite.spec.ts' }],
});
