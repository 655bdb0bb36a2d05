import { expect, test } from 'vitest';
import { outdatedPackages } from '../../scripts/dependencies.mjs';
import { tempDir } from '../support/temp-dir.js';

test('only a missing or different package calls for an install', () => {
  const packages = {
    '': { version: '9.0.0' },
    'node_modules/same': { version: '1.0.0' },
    'node_modules/older': { version: '2.0.0' },
    'node_modules/missing': { version: '1.0.0', dev: true },
    'node_modules/for-another-system': { version: '1.0.0', optional: true },
  };
  const root = tempDir({
    'package-lock.json': JSON.stringify({ packages }),
    'node_modules/same/package.json': '{ "version": "1.0.0" }',
    'node_modules/older/package.json': '{ "version": "1.0.0" }',
    'node_modules/extra/package.json': '{ "version": "1.0.0" }',
  });
  expect(outdatedPackages(root)).toEqual(['node_modules/older', 'node_modules/missing']);
});
