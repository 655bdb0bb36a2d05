import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { tempDir } from '../support/temp-dir.js';

const [LEDGER, ENGINE, SESSION] = ['checkout/ledger', 'checkout/engine', 'checkout/session'];
const CORE = ['base', 'dpi', LEDGER, ENGINE, SESSION];
const PARTS = [...CORE, 'tv', 'ui', 'app', 'sandbox', 'server', 'tooling', 'cli', 'settings', 'vite'];
const allBut = (...parts: string[]) => [...PARTS, 'node'].filter((part) => !parts.includes(part));
const MAY_IMPORT: Record<string, string[]> = {
  '.': [...CORE, 'tv'],
  base: [],
  account: ['base'],
  dpi: ['base'],
  [LEDGER]: ['base', 'dpi'],
  [ENGINE]: ['base', 'dpi', LEDGER],
  [SESSION]: CORE,
  tv: CORE,
  ui: [...CORE, 'tv'],
  app: [...CORE, 'tv', 'ui'],
  sandbox: [...CORE, 'tv', 'ui'],
  settings: [...CORE, 'ui', 'node'],
  server: [...CORE, 'settings', 'node'],
  console: [],
  tooling: allBut('cli', 'vite'),
  cli: allBut('vite'),
  vite: allBut('cli'),
};

/** The files that the project's linter finds fault with. */
function refusedOf(sources: Record<string, string>) {
  const files = { ...sources, 'biome.json': readFileSync(join(PACKAGE_ROOT, 'biome.json'), 'utf8') };
  const biome = join(PACKAGE_ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const { stdout } = spawnSync(
    process.execPath,
    [biome, 'lint', '--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none', 'src'],
    { cwd: tempDir(files), encoding: 'utf8' },
  );
  return [...stdout.matchAll(/^::error .*?file=.*?(src[\\/][^,]+)/gm)].map((match) => match[1]).sort();
}

test('the linter refuses every import against the direction, and no other', () => {
  const files = {};
  const forbidden = [];
  for (const [from, allowed] of Object.entries(MAY_IMPORT)) {
    for (const to of [...PARTS, 'node'].filter((part) => part !== from)) {
      const file = join('src', from, `to-${posix.basename(to)}.ts`);
      const path = posix.relative(from, `${to}/a.js`).replace(/^(?!\.)/, './');
      files[file] = `import { a } from '${to === 'node' ? 'node:fs' : path}';\n\nexport const b = a;\n`;
      if (!allowed.includes(to)) forbidden.push(file);
    }
  }
  expect(refusedOf(files)).toEqual(forbidden.sort());
});

test('the linter refuses tooling that prints or reads arguments', () => {
  const files = {
    [join('src', 'tooling', 'a.ts')]: "console.log('a');\n",
    [join('src', 'tooling', 'b.ts')]: "import { parseArgs } from 'node:util';\n\nparseArgs();\n",
  };
  expect(refusedOf(files)).toEqual(Object.keys(files));
});

test('the linter refuses a ring of imports, also one of types alone', () => {
  const files = {
    [join('src', 'dpi', 'a.ts')]: "import type { B } from './b.js';\n\nexport type A = B[];\n",
    [join('src', 'dpi', 'b.ts')]: "import type { A } from './a.js';\n\nexport type B = { a: A };\n",
  };
  expect(refusedOf(files)).toEqual(Object.keys(files));
});
