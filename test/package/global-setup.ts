import { tempDir } from '../support/temp-dir.js';

/** The installs outlive a worker, which Playwright replaces after each failed test. */
export default function setUp(): void {
  process.env.PACKAGE_TEST_HOMES = tempDir();
}
