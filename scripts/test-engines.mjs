// `npm run test:engines`: fetches old Chromium builds and runs the store on them. Arguments go to Playwright.
import { spawnSync } from 'node:child_process';
import { ensureChromium } from './chromium.mjs';
import { ensureDependencies } from './dependencies.mjs';
import { ENGINES, fetchEngine } from './engines.mjs';
import { ensureFonts } from './fonts.mjs';
import { fail, runNode } from './process.mjs';
import { installSystemPackages } from './system-packages.mjs';

/** Debian's packages for what the builds link to. */
const LIBRARIES = ['libnss3', 'libexpat1', 'libuuid1'];

function lacksLibrary({ path }) {
  return spawnSync('ldd', [path], { encoding: 'utf8' }).stdout?.includes('not found');
}

if (process.platform !== 'linux' || process.arch !== 'x64') {
  fail('The old Chromium builds are for x86-64 Linux. Run this there, or in a container.');
}
ensureDependencies();
const { chromium } = await import('@playwright/test');
ensureChromium(chromium.executablePath());
for (const engine of ENGINES) fetchEngine(engine);
ensureFonts();
if (ENGINES.some(lacksLibrary) && !installSystemPackages(...LIBRARIES)) {
  fail(`The old engines need more of the system. On Debian: sudo apt-get install ${LIBRARIES.join(' ')}`);
}

const passed =
  runNode('scripts/build-web.mjs', 'app', 'sandbox') &&
  runNode('node_modules/@playwright/test/cli.js', 'test', '-c', 'test/engines', ...process.argv.slice(2));
process.exitCode = passed ? 0 : 1;
