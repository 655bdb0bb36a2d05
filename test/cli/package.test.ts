import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { packWithProfile } from '../../src/tooling/wgt/pack.js';
import { buildBundles, demoSettings } from '../support/build-store.js';
import { runCli } from '../support/cli.js';
import { sellerDir } from './support/seller.js';
import { fakeStudio, withoutStudio } from './support/studio.js';

beforeAll(() => buildBundles('app', 'sandbox'));

test('the demo packages with no key, holds all that it loads, and is said to be unsigned', async () => {
  const cwd = sellerDir(demoSettings);
  const result = await runCli(['package'], cwd, withoutStudio());
  expect(result).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/unsigned.*--profile.*TIZEN_AUTHOR_P12/),
  });
  expect(readdirSync(join(cwd, 'build'))).toEqual(['Lumen.wgt']);
  const files = unzipSync(readFileSync(join(cwd, 'build/Lumen.wgt')));
  const pages = Buffer.concat([files['index.html'], files['config.xml']]).toString();
  const loaded = [...pages.matchAll(/(?:src|href)="(.*?)"/g)].map(([, path]) => path);
  const images = Object.values(demoSettings.products).flatMap(({ image }) => image ?? []);
  expect(loaded).toContain('sandbox.js');
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining([...loaded, ...images, 'third-party-licenses.txt']),
  );
  expect(files).not.toHaveProperty(['signature1.xml']);
});

test('--profile reaches Tizen Studio as text, and its package gets our name', async () => {
  const cwd = sellerDir({ name: 'My Störe' });
  const studio = fakeStudio();
  const profile = `mine & "yours" $(touch x); %PATH% 내`;
  const result = await runCli(['package', '--profile', profile], cwd, {
    ...studio.env,
    DPI_SECURITY_KEY: 'live-key',
  });
  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('holds your DPI security key') });
  expect(result.stdout).not.toContain('live-key');
  const folder = expect.any(String);
  expect(studio.calls()).toEqual([
    ['tizen', 'package', '-t', 'wgt', '-s', profile, '-o', folder, '--', folder],
  ]);
  expect(existsSync(studio.calls()[0].at(-1))).toBe(false);
  expect(unzipSync(readFileSync(join(cwd, 'build/My-Store.wgt')))).toHaveProperty(['config.xml']);
});

test('when Tizen Studio writes an unsigned package and exits with 0, the earlier package stays', async () => {
  const say = 'Not found tizen signature file\nPackage File Location: x';
  const cwd = sellerDir({ sandbox: true }, { 'build/Store.wgt': 'earlier' });
  const result = await runCli(['package', '--profile', 'p'], cwd, fakeStudio({ package: { say } }).env);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('security-profiles list') });
  expect(readFileSync(join(cwd, 'build/Store.wgt'), 'utf8')).toBe('earlier');
});

test.each([
  ['password', 'has a wrong password'],
  ['Expired', 'has expired'],
])('the word "%s" in a failure to sign is explained', async (word, message) => {
  await expect(packWithProfile(new Map(), 'p', async () => word)).rejects.toThrow(message);
});

test.each([
  [['--profile', 'p'], 1, 'tizen is neither on PATH nor in'],
  [['--profile', ''], 2, '--profile must be'],
  [['--profile', 'p', '--sha512'], 2, 'does not go with --profile'],
])('package %j exits with %i', async (args, code, message) => {
  const result = await runCli(['package', ...args], sellerDir({ sandbox: true }), withoutStudio());
  expect(result).toMatchObject({ code, stderr: expect.stringContaining(message) });
});
