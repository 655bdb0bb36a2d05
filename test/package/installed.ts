import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test as base, expect } from '@playwright/test';
import spawn from 'cross-spawn';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';
import { tempDir } from '../support/temp-dir.js';

/** What a working folder may hold, and a package must not. */
const STRAYS = [
  '.env',
  'examples/paywall/.env',
  'examples/paywall/dist/gone.js',
  'public/author.p12',
  'lib/gone.js',
  'lib/dpi/gone.js',
  'lib/web/gone.js',
];

/**
 * The environment of a seller's shell. `npm run` adds variables that would point npm at this repository, and
 * Playwright adds FORCE_COLOR, of which Node warns where NO_COLOR is set.
 */
export const SHELL_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|FORCE_COLOR$)/.test(name),
  ),
);

export function start(program: string, args: string[], cwd: string, env = SHELL_ENV) {
  const child = spawn(program, args, { cwd, env });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
    });
  }
  return { child, output: () => output, ended: once(child, 'close').then(([code]) => ({ code, output })) };
}

/** Waits for a started program to print `ready`, hands on what that captured, and ends the program. */
export async function whileRunning(
  { child, output, ended },
  ready: RegExp,
  use: (found: string) => Promise<void>,
) {
  try {
    await expect.poll(output, { timeout: 60_000 }).toMatch(ready);
    await use(String(ready.exec(output())?.[1]));
  } finally {
    child.kill();
    await ended;
  }
}

async function succeed(cwd: string, program: string, ...args: string[]) {
  const { code, output } = await start(program, args, cwd).ended;
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${output}`);
}

/** The working tree as a fresh clone would have it once committed, with nothing installed or built. */
function copySources(dir: string, more: string[] = []) {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const paths = execFileSync('git', listing, { cwd: PACKAGE_ROOT, encoding: 'utf8' }).split('\0');
  const present = paths.filter((path) => path && existsSync(join(PACKAGE_ROOT, path)));
  const copy = tempDir({
    ...Object.fromEntries(present.map((path) => [path, readFileSync(join(PACKAGE_ROOT, path))])),
    ...Object.fromEntries(more.map((path) => [path, ''])),
  });
  renameSync(copy, dir);
}

const SOURCES = {
  async tarball(dir: string) {
    copySources(dir, STRAYS);
    await succeed(dir, 'npm', 'pack');
    return join(dir, String(readdirSync(dir).find((name) => name.endsWith('.tgz'))));
  },
  async git(dir: string) {
    copySources(dir);
    const author = [
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.com',
      '-c',
      'commit.gpgsign=false',
    ];
    await succeed(dir, 'git', 'init');
    await succeed(dir, 'git', 'add', '.');
    await succeed(dir, 'git', ...author, 'commit', '--no-verify', '-m', 'Test');
    return `git+${pathToFileURL(dir)}`;
  },
};

export function install(cwd: string, ...packages: string[]) {
  return succeed(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
}

const WORKER = { scope: 'worker', timeout: 900_000 } as const;

/** `source` is what a seller gives to `npm install`, of the kind that the project names. `home` is an empty folder with it installed. */
export const test = base.extend<object, { source: string; home: string }>({
  source: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use, { project }) => {
      const dir = join(String(process.env.PACKAGE_TEST_HOMES), `${project.name}-source`);
      const note = `${dir}.txt`;
      if (!existsSync(note)) writeFileSync(note, await SOURCES[project.name](dir));
      await use(readFileSync(note, 'utf8'));
    },
    WORKER,
  ],
  home: [
    async ({ source }, use, { project }) => {
      const home = join(String(process.env.PACKAGE_TEST_HOMES), project.name);
      if (!existsSync(home)) {
        mkdirSync(home);
        writeFileSync(join(home, 'package.json'), '{ "private": true, "type": "module" }');
        await install(home, source);
      }
      await use(home);
    },
    WORKER,
  ],
});
