import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.js';

export default defineConfig({
  ...base,
  testDir: '.',
  globalSetup: './global-setup.ts',
  workers: 1,
  // npm builds the package anew for each install from git, so only the specs that share an install take that way too.
  projects: [
    { name: 'tarball' },
    { name: 'git', testMatch: ['apps.spec.ts', 'imports.spec.ts', 'commands.spec.ts'] },
  ],
});
