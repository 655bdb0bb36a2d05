import { fail, findOnPath } from './process.mjs';
import { installSystemPackages } from './system-packages.mjs';

/** promtool judges the alert rules. Their test is skipped where it is not on PATH. */
export function ensurePromtool() {
  if (!findOnPath('promtool')) installSystemPackages('prometheus');
  if (findOnPath('promtool')) return;
  const advice =
    'The test of the alert rules needs promtool. On Debian: sudo apt-get install prometheus. ' +
    'On macOS: brew install prometheus.';
  if (process.env.CI) fail(advice);
  console.warn(`${advice}\nThat test will be skipped.`);
}
