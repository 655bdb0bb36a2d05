import { fail, findOnPath } from './process.mjs';
import { installSystemPackages } from './system-packages.mjs';

/** openssl makes the tests' certificates, and xmlsec1 judges our signatures. */
const missing = () => ['openssl', 'xmlsec1'].filter((name) => !findOnPath(name));

export function ensureSigningTools() {
  if (missing().length > 0) installSystemPackages(...missing());
  if (missing().length === 0) return;
  const advice =
    `The tests of signed packages need ${missing().join(' and ')}. On Debian: sudo apt-get install ${missing().join(' ')}. ` +
    'On macOS: brew install openssl xmlsec1.';
  if (process.env.CI) fail(advice);
  console.warn(`${advice}\nThose tests will be skipped.`);
  process.env.SKIP_SIGNING_TESTS = '1';
}
