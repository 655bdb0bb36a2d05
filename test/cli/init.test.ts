import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { loadProject } from '../../src/settings/project.js';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { escapeHtml } from '../../src/tooling/store/page.js';
import { buildBundles } from '../support/build-store.js';
import { runCli, startPreview } from '../support/cli.js';
import { tempDir } from '../support/temp-dir.js';

const read = (dir: string, file: string) => readFileSync(join(dir, file), 'utf8');

beforeAll(() => buildBundles('app', 'sandbox', 'preview'));

test('the preview shows the demo until init writes settings, which work at once', async () => {
  const cwd = tempDir();
  const { url, stop } = await startPreview(cwd);
  onTestFinished(stop);
  const page = async () => (await fetch(`${url}index.html`)).text();
  // In a seller's clone, the package's settings are theirs.
  const fallback = join(PACKAGE_ROOT, 'checkout.config.json');
  const { name } = loadProject({ cwd, env: {}, fallback }).settings;
  expect(await page()).toContain(`<title>${escapeHtml(name)}</title>`);
  expect((await runCli(['init'], cwd)).code).toBe(0);
  expect(await page()).toContain('<title>My Store</title>');
  expect(read(cwd, '.env.example')).toContain('DPI_SECURITY_KEY=');
  expect(read(cwd, '.gitignore').split('\n')).toContain('.env');
});

test('a named settings file that is missing is a mistake, not the demo', async () => {
  const result = await runCli(['preview', '--port', '0'], tempDir(), { CHECKOUT_CONFIG: 'mine.json' });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('CHECKOUT_CONFIG names it') });
});

test("the starter points to the schema, in the project's own copy of the package if it has one", async () => {
  const schemaOf = async (cwd) => {
    await runCli(['init'], cwd);
    return JSON.parse(read(cwd, 'checkout.config.json')).$schema;
  };
  const bare = tempDir();
  expect(readFileSync(resolve(bare, await schemaOf(bare)), 'utf8')).toContain('tizen-checkout settings');
  const installed = './node_modules/tizen-checkout/checkout.schema.json';
  expect(await schemaOf(tempDir({ [installed]: '{}' }))).toBe(installed);
});

test('init keeps what is there, and adds each ignored line once', async () => {
  const cwd = tempDir({
    'checkout.config.json': 'mine',
    '.env.example': 'A=',
    '.gitignore': '/dist\r\n.env',
  });
  expect((await runCli(['init'], cwd)).stdout).toContain('Kept checkout.config.json');
  await runCli(['init'], cwd);
  expect([read(cwd, 'checkout.config.json'), read(cwd, '.env.example')]).toEqual(['mine', 'A=']);
  const added = [
    'node_modules/',
    '.env.*',
    '!.env.example',
    '*.p12',
    '*.pfx',
    '*.pri',
    '*.pwd',
    '/build/',
    '/data/',
  ];
  expect(read(cwd, '.gitignore').split('\r\n')).toEqual(['/dist', '.env', ...added, '']);
});

test('init writes nothing when it is given an argument', async () => {
  const cwd = tempDir();
  expect((await runCli(['init', 'shop'], cwd)).code).toBe(2);
  expect(existsSync(join(cwd, 'checkout.config.json'))).toBe(false);
});
