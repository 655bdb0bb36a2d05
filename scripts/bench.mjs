// `npm run bench`: measures the built store against its speed targets. Arguments go to the benchmark.
import { ensureChromium } from './chromium.mjs';
import { ensureDependencies } from './dependencies.mjs';
import { runNode } from './process.mjs';

ensureDependencies();
const { chromium } = await import('@playwright/test');
ensureChromium(chromium.executablePath());
const met = runNode('node_modules/tsx/dist/cli.mjs', 'test/bench/store/main.ts', ...process.argv.slice(2));
process.exitCode = met ? 0 : 1;
