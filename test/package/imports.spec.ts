import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from '@playwright/test';
import { parse } from 'acorn';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { start, test } from './installed.js';

const PUBLISHED = [
  /^(package\.json|README\.md|checkout\.(config|schema)\.json|config\.xml|index\.html|\.env\.example)$/,
  /^(docs|public)\/.*\.(md|png|svg|webp|webm|html|css|js)$/,
  /^examples\/paywall\/((src|public)\/.*|[\w.]+\.(json|html|md|ts))$/,
  /^lib\/(?!.*gone).*\.(js|d\.ts|css|woff2|licenses\.json)$/,
  /^(lib\/cjs\/package\.json|monitoring\/alerts\.yml)$/,
];

const BROWSER_CODE = `
  import { createCheckout } from 'tizen-checkout';
  import { createSandbox } from 'tizen-checkout/sandbox';
  const { appId, securityKey, fetch, install } = createSandbox();
  install(globalThis);
  const checkout = createCheckout({ appId, securityKey, fetch });
  // @ts-expect-error The types are real, and not any.
  const price: number | undefined = (await checkout.sync()).products[0]?.price;
  console.log(price);
  checkout.dispose();`;

const UI_CODE = `
  import { createScreens } from 'tizen-checkout/ui';
  import languagesOnDemand from 'tizen-checkout/ui/languages/all';
  import de from 'tizen-checkout/ui/languages/de';
  import { checkoutOptions, screenOptions } from 'tizen-checkout/settings';
  const screens = createScreens(createCheckout(checkoutOptions), { ...screenOptions, languages: [de], languagesOnDemand });
  // @ts-expect-error The types are real, and not any.
  screens.presentPaywall({});`;

const SERVER_CODE = `
  import { createCheckoutServer } from 'tizen-checkout/server';
  // @ts-expect-error The types are real, and not any.
  export const server = () => createCheckoutServer({});`;

const NODE_CODE = `export { serveSandbox } from 'tizen-checkout/sandbox';`;

test('the package holds no test, source, secret or stale output', ({ home }) => {
  const root = join(home, 'node_modules/tizen-checkout');
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => !path.startsWith('node_modules/') && statSync(join(root, path)).isFile());
  expect(files.filter((path) => !PUBLISHED.some((pattern) => pattern.test(path)))).toEqual([]);
  expect(files).toEqual(
    expect.arrayContaining([
      'docs/going-live.md',
      'lib/web/tizen-checkout.js',
      'lib/web/tizen-checkout-ui.js',
      'lib/web/tizen-checkout-ui.css',
      'lib/web/console.js',
      'monitoring/alerts.yml',
      'examples/paywall/public/clip.webm',
    ]),
  );
  for (const name of ['react', 'vite', 'typescript', 'stripe']) {
    expect(existsSync(join(home, 'node_modules', name)), name).toBe(false);
  }
});

test('nothing of ours runs when the packed file is installed', ({ home }) => {
  const { scripts } = JSON.parse(
    readFileSync(join(home, 'node_modules/tizen-checkout/package.json'), 'utf8'),
  );
  expect(Object.keys(scripts).filter((name) => /^(prepare|(pre|post)?install)$/.test(name))).toEqual([]);
});

test("what runs on a TV is in Chromium 56's syntax, and the screens keep their names", ({ home }) => {
  const lib = join(home, 'node_modules/tizen-checkout/lib');
  const files = new Set(['index.js', 'ui/index.js', 'ui/languages/de.js', 'sandbox/index.js']);
  for (const path of files) {
    const code = readFileSync(join(lib, path), 'utf8');
    for (const { source } of parse(code, { ecmaVersion: 2017, sourceType: 'module' }).body) {
      if (source?.value.startsWith('.')) files.add(join(dirname(path), source.value));
    }
  }
  expect(files).toContain('wiring.js');
  expect(readFileSync(join(lib, 'ui/index.js'), 'utf8')).toContain('function createScreens(checkout');
});

test('in Node, `require` and `import` give the same library', async ({ home }) => {
  const code = `import('tizen-checkout').then((module) => console.log(module === require('tizen-checkout')))`;
  const { output } = await start(process.execPath, ['--no-warnings', '-e', code], home).ended;
  expect(output).toBe('true\n');
});

test('Node runs the library, the sandbox and the server', async ({ home }) => {
  const code = [NODE_CODE, SERVER_CODE, BROWSER_CODE.replace(': number | undefined', '')].join('\n');
  writeFileSync(join(home, 'run.js'), code);
  expect(await start(process.execPath, ['run.js'], home).ended).toEqual({ code: 0, output: '9.99\n' });
});

test('the screens load with no DOM, and the settings say that they need the plugin', async ({ home }) => {
  const run = (code: string) => start(process.execPath, ['--input-type=module', '-e', code], home).ended;
  expect(await run("import { createScreens } from 'tizen-checkout/ui'")).toEqual({ code: 0, output: '' });
  expect(await run("import 'tizen-checkout/settings'")).toEqual({
    code: 1,
    output: expect.stringContaining('Add tizenCheckout()'),
  });
});

for (const [moduleResolution, module, code] of [
  ['bundler', 'esnext', BROWSER_CODE + UI_CODE + SERVER_CODE],
  ['node', 'esnext', BROWSER_CODE + UI_CODE + SERVER_CODE + NODE_CODE],
  ['nodenext', 'nodenext', BROWSER_CODE + UI_CODE + SERVER_CODE + NODE_CODE],
]) {
  test(`the types resolve under ${moduleResolution}, with every library checked`, async ({ home }) => {
    const compilerOptions = {
      moduleResolution,
      module,
      target: 'es2022',
      strict: true,
      noEmit: true,
      types: [],
    };
    writeFileSync(join(home, 'use.ts'), code);
    writeFileSync(
      join(home, 'tsconfig.json'),
      JSON.stringify({ compilerOptions: { ...compilerOptions, skipLibCheck: false }, files: ['use.ts'] }),
    );
    const tsc = join(PACKAGE_ROOT, 'node_modules/typescript/bin/tsc');
    expect(await start(process.execPath, [tsc], home).ended).toEqual({ code: 0, output: '' });
  });
}
