import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PACKAGE_ROOT } from '../../src/tooling/package-root.js';

const TSX = pathToFileURL(join(PACKAGE_ROOT, 'node_modules/tsx/dist/loader.mjs')).href;

const FROM_SOURCE = ['--import', TSX, join(PACKAGE_ROOT, 'src/cli/main.ts')];
const AS_BUILT = [join(PACKAGE_ROOT, 'lib/cli/main.js')];

/** Starts the command line in a folder, with none of the developer's own settings. */
export function startCli(
  args: string[],
  cwd: string,
  env: Record<string, string> = {},
  { built = false } = {},
) {
  const child = spawn(process.execPath, [...(built ? AS_BUILT : FROM_SOURCE), ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  return { child, output, ended };
}

export function runCli(args: string[], cwd: string, env?: Record<string, string>) {
  return startCli(args, cwd, env).ended;
}

/** Runs `preview` on a free port, with the settings in `cwd`. */
export async function startPreview(cwd: string, env?: Record<string, string>, ...flags: string[]) {
  const { child, output, ended } = startCli(['preview', '--port', '0', '--no-open', ...flags], cwd, env);
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', () => {
      const address = /http:\/\/\S+\//.exec(output.stdout);
      if (address) resolve(address[0]);
    });
    ended.then(({ stderr }) => reject(new Error(`The preview ended: ${stderr}`)));
  });
  const stop = async () => {
    child.kill();
    await ended;
  };
  return { url, stop };
}
