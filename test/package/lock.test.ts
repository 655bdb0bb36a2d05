import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';

// npm leaves out an optional package that it could not fetch, and `npm ci` then refuses the lock.
test("the lock holds every platform's optional packages", () => {
  const { packages } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package-lock.json'), 'utf8'));
  const locked = Object.keys(packages).map((path) => path.split('node_modules/').pop());
  const optional = Object.values(packages).flatMap((entry) => Object.keys(entry.optionalDependencies ?? {}));
  expect(optional).toContain('@esbuild/darwin-arm64');
  expect(optional.filter((name) => !locked.includes(name))).toEqual([]);
});
