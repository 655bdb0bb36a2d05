// `npm test`: installs what is missing, then runs Vitest and Playwright.
import { ensureChromium } from './chromium.mjs';
import { ensureDependencies } from './dependencies.mjs';
import { ensureFonts } from './fonts.mjs';
import { ensurePostgres } from './postgres.mjs';
import { fail, runNode } from './process.mjs';
import { ensurePromtool } from './promtool.mjs';
import { ensureSigningTools } from './signing-tools.mjs';

if (process.argv.length > 2) {
  fail(
    'npm test runs every test. For some of them, use `npx vitest run FILE` or `npx playwright test FILE`.',
  );
}

ensureDependencies();
ensureSigningTools();
ensurePostgres();
ensurePromtool();
const { chromium } = await import('@playwright/test');
ensureChromium(chromium.executablePath());
ensureFonts();

const passed =
  runNode('scripts/build-web.mjs') &&
  runNode('node_modules/vitest/vitest.mjs', 'run') &&
  runNode('node_modules/@playwright/test/cli.js', 'test');
process.exitCode = passed ? 0 : 1;
