import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/remove-temp-dirs.ts'],
    // Generous, because some tests start processes and may share two cores.
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
