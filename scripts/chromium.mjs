import { fail, findOnPath, isProgram, run, runNode } from './process.mjs';
import { installSystemPackages } from './system-packages.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

/** Playwright's download can be there without the system libraries that it needs. */
function starts(path) {
  // On Windows `--version` opens a window.
  return isProgram(path) && (process.platform === 'win32' || run(path, ['--version'], { stdio: 'ignore' }));
}

/** CHROMIUM_PATH, else a browser on PATH, else Playwright's download at `downloadPath`. */
export function findChromium(downloadPath) {
  if (process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH;
  return [...NAMES.map(findOnPath), downloadPath].find((path) => path && starts(path));
}

export function ensureChromium(downloadPath) {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !isProgram(chosen)) fail(`CHROMIUM_PATH is ${chosen}, which is not a program.`);
  if (findChromium(downloadPath)) return;
  console.log("No Chromium or Chrome was found. Trying Playwright's download...");
  runNode('node_modules/@playwright/test/cli.js', 'install', '--no-shell', 'chromium');
  if (findChromium(downloadPath)) return;
  installSystemPackages('chromium', 'fonts-liberation');
  if (findChromium(downloadPath)) return;
  fail(
    'The tests need a browser. Install Chromium or Google Chrome (on Debian: sudo apt-get install chromium),\n' +
      'or set CHROMIUM_PATH to the program.',
  );
}
