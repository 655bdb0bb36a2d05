// Builds all of lib/ for the package. npm runs it as `prepack`, and as `preprepare` in an install from git. It is
// not `prepare`, which package managers take for an install script of the packed file, and warn of.
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ensureDependencies, SKIP_PREPARE } from './dependencies.mjs';
import { ROOT, runNode } from './process.mjs';

if (process.env[SKIP_PREPARE]) process.exit(0);
ensureDependencies();
const esbuild = await import('esbuild');
const { default: ts } = await import('typescript');
const { tsImport } = await import('tsx/esm/api');
const { OLDEST_ENGINE, withObjectAssign } = await tsImport('../src/tooling/old-engines.ts', import.meta.url);

const LIB = join(ROOT, 'lib');
const TAGS = readdirSync(join(ROOT, 'src/ui/text/languages')).map((file) => file.replace('.ts', ''));

const read = (path) => readFileSync(join(LIB, path), 'utf8');

function write(path, text) {
  mkdirSync(dirname(join(LIB, path)), { recursive: true });
  writeFileSync(join(LIB, path), text);
}

function compile(project) {
  if (!runNode('node_modules/typescript/bin/tsc', '-p', project)) process.exit(1);
}

/** The files of lib/ that these import, directly or not, and themselves. */
function filesReachedFrom(...entryPoints) {
  const { metafile } = esbuild.buildSync({
    absWorkingDir: LIB,
    entryPoints,
    outdir: 'unused',
    platform: 'node',
    format: 'esm',
    packages: 'external',
    bundle: true,
    write: false,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

function buildModules() {
  // tsc never removes the output of a source file that has gone.
  for (const name of readdirSync(LIB)) if (name !== 'web') rmSync(join(LIB, name), { recursive: true });
  compile('tsconfig.lib.json');
  chmodSync(join(LIB, 'cli/main.js'), 0o755);
}

/** Many bundlers leave dependencies as they are, so what runs on a TV ships in the oldest TV's syntax. */
function lowerForTvs() {
  for (const path of filesReachedFrom('index.js', 'sandbox/index.js')) {
    const options = { target: OLDEST_ENGINE, supported: { 'template-literal': true } };
    const lowered = withObjectAssign(esbuild.transformSync(read(path), options).code);
    // The second pass drops the helpers that are now unused.
    write(path, esbuild.transformSync(lowered, { ...options, treeShaking: true }).code);
  }
}

/** `tizen-checkout/ui` is one bundle with Preact inside, so of its sources only the public types are wanted. */
function buildScreens() {
  const types = join(ROOT, '.cache/ui-types');
  rmSync(types, { recursive: true, force: true });
  compile('src/ui/tsconfig.types.json');
  const wanted = new Set(['ui/index.d.ts']);
  for (const path of wanted) {
    const text = readFileSync(join(types, path), 'utf8');
    if (path.startsWith('ui')) write(path, text);
    for (const [, from] of text.matchAll(/["'](\.[^"']+)\.js["']/g)) {
      wanted.add(join(dirname(path), `${from}.d.ts`));
    }
  }
  cpSync(join(LIB, 'web/ui-module.js'), join(LIB, 'ui/index.js'));
}

function buildLanguages() {
  const language = "import('../index.js').Language";
  for (const tag of TAGS) {
    write(`ui/languages/${tag}.js`, read(`web/ui-module.${tag}.js`));
    write(`ui/languages/${tag}.d.ts`, `declare const language: ${language};\nexport default language;\n`);
  }
  // Each import is spelled out, so that any bundler finds it.
  const rows = TAGS.filter((tag) => tag !== 'en').map(
    (tag) => `  { tag: '${tag}', load: () => import('./${tag}.js') },\n`,
  );
  write('ui/languages/all.js', `export default [\n${rows.join('')}];\n`);
  write(
    'ui/languages/all.d.ts',
    `/** Every translation, for the option \`languagesOnDemand\`. Only the one that is shown is loaded. */
declare const languages: import('../text/language.js').LanguageOnDemand[];
export default languages;
`,
  );
}

/** For Jest, which cannot load an ES module. Node and bundlers use the modules, also for `require`. */
function buildCommonJs() {
  write('cjs/package.json', '{ "type": "commonjs" }\n');
  const compilerOptions = { module: 'commonjs', target: 'es2022', esModuleInterop: true };
  const entries = ['index.js', 'ui/index.js', 'ui/languages/all.js', 'sandbox/node.js'];
  for (const path of filesReachedFrom(...entries)) {
    write(`cjs/${path}`, ts.transpileModule(read(path), { compilerOptions }).outputText);
  }
  const types = readdirSync(LIB, { recursive: true }).filter((path) => path.endsWith('.d.ts'));
  for (const path of types.filter((one) => !/^(cli|tooling|vite|server|settings)\b/.test(one))) {
    write(`cjs/${path}`, read(path));
  }
}

if (!runNode('scripts/build-web.mjs')) process.exit(1);
buildModules();
lowerForTvs();
buildScreens();
buildLanguages();
buildCommonJs();
