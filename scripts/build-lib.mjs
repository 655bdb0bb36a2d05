// Builds all of lib/ for the package. As `prepare`, npm runs it for `npm pack` and for an install from git.
import { chmodSync, cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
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

// `tizen-checkout/ui` is one bundle with Preact inside, so of its sources only the public types are wanted.
const UI_TYPES = join(ROOT, '.cache/ui-types');
rmSync(UI_TYPES, { recursive: true, force: true });
if (!runNode('node_modules/typescript/bin/tsc', '-p', 'src/ui/tsconfig.types.json')) process.exit(1);
for (const name of ['index.d.ts', 'types.d.ts', 'wording.d.ts', 'guest/create-screens.d.ts', 'text']) {
  cpSync(join(UI_TYPES, 'ui', name), join(LIB, 'ui', name), { recursive: true });
}
cpSync(join(LIB, 'web/ui-module.js'), join(LIB, 'ui/index.js'));

mkdirSync(join(LIB, 'ui/languages'));
for (const file of readdirSync(join(ROOT, 'src/ui/text/languages'))) {
  const tag = file.replace('.ts', '');
  cpSync(join(LIB, `web/ui-module.${tag}.js`), join(LIB, `ui/languages/${tag}.js`));
  writeFileSync(
    join(LIB, `ui/languages/${tag}.d.ts`),
    "declare const language: import('../index.js').Language;\nexport default language;\n",
  );
}
