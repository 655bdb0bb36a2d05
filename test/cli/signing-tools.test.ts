import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { tempDir } from '../support/temp-dir.js';

const SCRIPT = "(await import('./scripts/signing-tools.mjs')).ensureSigningTools()";

test.each([
  [{}, 0],
  [{ CI: 'true' }, 1],
])(
  'where xmlsec1 cannot be installed, with %j, npm test says so and its check exits with %i',
  (env, status) => {
    const options = { cwd: PACKAGE_ROOT, env: { ...env, PATH: tempDir() }, encoding: 'utf8' };
    expect(spawnSync(process.execPath, ['--input-type=module', '-e', SCRIPT], options)).toMatchObject({
      status,
      stderr: expect.stringContaining('apt-get install openssl xmlsec1'),
    });
  },
);
