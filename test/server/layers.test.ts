import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { tempDir } from '../support/temp-dir.js';

const BELOW = ['platform/a', 'core/a'];
const MAY_IMPORT = {
  'platform/a': ['platform/a'],
  'core/a': BELOW,
  'sources/one': [...BELOW, 'sources/one', 'sources/one/inner'],
  'sources/one/inner': [...BELOW, 'sources/one', 'sources/one/inner'],
  'sources/two': [...BELOW, 'sources/two'],
  'features/one': [...BELOW, 'features/one'],
  'features/two': [...BELOW, 'features/two'],
  '.': BELOW,
};

test("the linter holds the server's layers, and keeps siblings apart", () => {
  const files = { 'biome.json': readFileSync(join(PACKAGE_ROOT, 'biome.json'), 'utf8') };
  const forbidden = [];
  for (const [from, allowed] of Object.entries(MAY_IMPORT)) {
    for (const [index, to] of Object.keys(MAY_IMPORT).entries()) {
      const file = join('src/server', from, `to-${index}.ts`);
      const path = posix.relative(from, `${to}/${to === '.' ? 'features' : 'a'}.js`).replace(/^(?!\.)/, './');
      files[file] = `import { a } from '${path}';\n\nexport const b = a;\n`;
      if (from !== to && !allowed.includes(to)) forbidden.push(file);
    }
  }
  const biome = join(PACKAGE_ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const flags = ['--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none'];
  const { stdout } = spawnSync(process.execPath, [biome, 'lint', ...flags, 'src'], {
    cwd: tempDir(files),
    encoding: 'utf8',
  });
  const refused = [...stdout.matchAll(/^::error .*?file=.*?(src[\\/][^,]+)/gm)].map((match) => match[1]);
  expect([...new Set(refused)].sort()).toEqual(forbidden.sort());
});
