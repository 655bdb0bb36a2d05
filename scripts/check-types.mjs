// Has @arethetypeswrong/cli look for each entry's types, under every `moduleResolution`. It needs lib/ built.
import { execSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runNode } from './process.mjs';

const FOR_TVS = ['.', 'ui', 'ui/languages/all', 'ui/languages/de', 'sandbox'];
/** These are ES modules alone, which Node can also `require`. */
const FOR_NODE = ['vite', 'settings', 'server'];

const folder = join(ROOT, '.cache');
mkdirSync(folder, { recursive: true });
const [{ filename }] = JSON.parse(
  execSync('npm pack --ignore-scripts --json --pack-destination .cache', { cwd: ROOT, encoding: 'utf8' }),
);
const attw = (...options) =>
  runNode(
    'node_modules/@arethetypeswrong/cli/dist/index.js',
    join(folder, filename),
    '--no-emoji',
    ...options,
  );

const results = [
  attw('--entrypoints', ...FOR_TVS),
  attw('--entrypoints', ...FOR_NODE, '--ignore-rules', 'cjs-resolves-to-esm'),
];
process.exitCode = results.includes(false) ? 1 : 0;
