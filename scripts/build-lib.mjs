// Builds all of lib/ for the package. As `prepare`, npm runs it for `npm pack` and for an install from git.
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensureDependencies, SKIP_PREPARE } from './dependencies.mjs';
import { ROOT, runNode } from './process.mjs';

const LIB = join(ROOT, 'lib');

if (process.env[SKIP_PREPARE]) process.exit(0);
ensureDependencies();
if (!runNode('scripts/build-web.mjs')) process.exit(1);

// tsc never removes the output of a source file that has gone.
for (const name of readdirSync(LIB)) if (name !== 'web') rmSync(join(LIB, name), { recursive: true });
if (!runNode('node_modules/typescript/bin/tsc', '-p', 'tsconfig.lib.json')) process.exit(1);
chmodSync(join(LIB, 'cli/main.js'), 0o755);
