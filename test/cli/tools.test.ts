import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { locateTool, toolAt, toolPlaces } from '../../src/tooling/deploy/tools.js';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { tempDir } from '../support/temp-dir.js';
import { fakeStudio } from './support/studio.js';

function shellScript(body) {
  const path = join(tempDir({ tool: `#!/bin/sh\n${body}\n` }), 'tool');
  chmodSync(path, 0o755);
  return path;
}

test("the tools are sought on PATH, then in Tizen Studio's folders on each system", () => {
  expect(toolPlaces('tizen', { Path: '"D:\\my bin";' }, 'win32', 'C:\\Users\\me')).toEqual([
    'D:\\my bin\\tizen.bat',
    'C:\\tizen-studio\\tools\\ide\\bin\\tizen.bat',
    'C:\\Users\\me\\tizen-studio\\tools\\ide\\bin\\tizen.bat',
  ]);
  expect(toolPlaces('sdb', {}, 'darwin', '/Users/me')[0]).toBe('/Users/me/tizen-studio/tools/sdb');
  expect(toolPlaces('sdb', { TIZEN_STUDIO: '/sdk' }, 'linux', '/home/me')).toEqual([
    '/sdk/tools/sdb',
    '/home/me/.tizen-extension-platform/server/sdktools/data/tools/sdb',
  ]);
  const onPath = join(fakeStudio().dir, 'tools');
  expect(locateTool('sdb', { ...fakeStudio().env, PATH: onPath })).toBe(join(onPath, 'sdb'));
});

test('a hung tool is stopped', async () => {
  const hung = toolAt(shellScript('sleep 600'));
  await expect(hung([], { timeoutMs: 100 })).rejects.toThrow('tool did not finish in 0.1 s');
});

test('stopping a tool stops what it started, as tizen starts Java', async () => {
  const mark = join(tempDir(), 'mark');
  // The reader hears the end of its input only when the sleeper has gone. It is in a group of its own.
  const reader = `const { spawn } = require('node:child_process');
    const child = spawn('sh', ['-c', 'cat; echo gone > "$0"', process.argv[1]], { detached: true });
    child.on('spawn', () => console.log('ready'));`;
  const parent = toolAt(shellScript(`"${process.execPath}" -e "$1" "$2"; true`));
  expect(await parent([reader, mark], { until: /ready/ })).toContain('ready');
  await vi.waitFor(() => expect(readFileSync(mark, 'utf8')).toBe('gone\n'), { timeout: 30_000 });
});

test('a tool that leaves a server holding its output still ends', async () => {
  const pid = Number(await toolAt(shellScript('sleep 600 & echo $!'))([]));
  expect(process.kill(pid)).toBe(true);
});

test('on Windows, each argument reaches cmd.exe in quotes, with no variable left to expand', () => {
  const script = `const { register } = await import('tsx/esm/api');
    const load = register({ namespace: 'windows' }).import;
    await load('./src/tooling/error.ts', import.meta.url);
    Object.defineProperty(process, 'platform', { value: 'win32' });
    const { toolAt } = await load('./src/tooling/deploy/tools.ts', import.meta.url);
    console.log(await toolAt('tizen.bat')(['-s', 'a & "b" %PATH%']));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: PACKAGE_ROOT,
    env: { comspec: shellScript('printf "%s " "$@"') },
    encoding: 'utf8',
  });
  expect(output).toContain('/v:off');
  expect(output).toContain('"tizen.bat" "-s" "a & ""b"" %%cd:~,%PATH%%cd:~,%"');
});
