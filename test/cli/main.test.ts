import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { buildBundles } from '../support/build-store.js';
import { runCli, startPreview } from '../support/cli.js';
import { tempDir } from '../support/temp-dir.js';

const seller = () => tempDir({ 'checkout.config.json': '{ "appId": 1, "name": "Mine" }' });

beforeAll(() => buildBundles());

test.each([
  [['--help'], 0, 'stdout', 'Usage: tizen-checkout COMMAND'],
  [['build', '--help'], 0, 'stdout', '--out DIR'],
  [['preview', '-h'], 0, 'stdout', '--port N'],
  [[], 2, 'stderr', 'Name a command'],
  [['biuld'], 2, 'stderr', 'There is no command "biuld"'],
  [['build', '--fast'], 2, 'stderr', "Unknown option '--fast'"],
  [['preview', '--port', '70000'], 2, 'stderr', '--port must be a whole number'],
  [['build'], 1, 'stderr', 'there is no such file. Write one with `npx tizen-checkout init`'],
])('%j exits with %i', async (args, code, stream, message) => {
  const result = await runCli(args, tempDir());
  expect(result).toMatchObject({ code, [stream]: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test('real settings build with a key, which is never printed, and fail clearly without', async () => {
  const cwd = seller();
  expect(await runCli(['build'], cwd)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('DPI_SECURITY_KEY is not set'),
  });
  expect(existsSync(join(cwd, 'dist'))).toBe(false);
  const built = await runCli(['build'], cwd, { DPI_SECURITY_KEY: 'live-key' });
  expect(built).toMatchObject({ code: 0, stdout: expect.not.stringContaining('live-key') });
  expect(existsSync(join(cwd, 'dist/index.html'))).toBe(true);
});

test('the preview serves the store alone, follows edits, and keeps its port', async () => {
  const cwd = seller();
  const { url, stop } = await startPreview(cwd);
  onTestFinished(stop);
  const text = async (path) => (await fetch(url + path)).text();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await text('')).toContain('<script src="preview.js">');
  expect(await text('index.html')).toContain('<title>Mine</title>');
  expect((await fetch(`${url}checkout.config.json`)).status).toBe(404);

  const { port } = new URL(url);
  expect(await runCli(['preview', '--port', port], cwd)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`Port ${port} is already in use`),
  });

  writeFileSync(join(cwd, 'checkout.config.json'), '{ "appId": 1, "nmae": "Ours" }');
  expect(await text('')).toContain('Did you mean "name"?');
  writeFileSync(join(cwd, 'checkout.config.json'), '{ "appId": 1, "name": "Ours" }');
  expect(await text('index.html')).toContain('<title>Ours</title>');
});
