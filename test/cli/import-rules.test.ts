import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/cli/package-root.js';
import { tempDir } from '../support/temp-dir.js';

const NODE_AND_SANDBOX = ['sandbox', 'server', 'cli', 'settings'];
const PARTS = ['dpi', 'checkout', 'tv', 'app', ...NODE_AND_SANDBOX];
const MAY_IMPORT: Record<string, string[]> = {
  '.': ['dpi', 'checkout', 'tv'],
  dpi: [],
  checkout: ['dpi'],
  tv: ['dpi', 'checkout'],
  app: ['dpi', 'checkout', 'tv'],
  sandbox: ['dpi', 'checkout', 'tv'],
  settings: ['dpi', 'checkout', 'node'],
  server: ['dpi', 'checkout', 'settings', 'node'],
};

test('the linter refuses every import against the direction, and no other', () => {
  const files = { 'biome.json': readFileSync(join(PACKAGE_ROOT, 'biome.json'), 'utf8') };
  const forbidden = [];
  for (const [from, allowed] of Object.entries(MAY_IMPORT)) {
    for (const to of [...PARTS, 'node'].filter((part) => part !== from)) {
      const file = join('src', from, `to-${to}.ts`);
      const source = to === 'node' ? 'node:fs' : `${from === '.' ? '.' : '..'}/${to}/a.js`;
      files[file] = `import { a } from '${source}';\n\nexport const b = a;\n`;
      if (!allowed.includes(to)) forbidden.push(file);
    }
  }
  const biome = join(PACKAGE_ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const { stdout } = spawnSync(
    process.execPath,
    [biome, 'lint', '--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none', 'src'],
    { cwd: tempDir(files), encoding: 'utf8' },
  );
  const refused = [...stdout.matchAll(/^::error .*?file=.*?(src[\\/][^,]+)/gm)].map((match) => match[1]);
  expect(refused.sort()).toEqual(forbidden.sort());
});
