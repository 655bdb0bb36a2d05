// Node will not start a batch file, as `tizen` is on Windows. This does, and quotes each argument for cmd.exe.

import { type ChildProcess, spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, posix, win32 } from 'node:path';
import spawn from 'cross-spawn';
import type { Environment } from '../../settings/environment.js';
import { CommandError } from '../error.js';

interface RunOptions {
  timeoutMs?: number;
  /** Ends a program that keeps running after it has printed this. */
  until?: RegExp;
}

/** Runs `sdb` or `tizen`, and resolves to all that it printed. Their exit codes mean nothing. */
export type Tool = (args: string[], options?: RunOptions) => Promise<string>;

/** Time for Java to start, and for a large package to cross slow Wi-Fi. */
const TIMEOUT_MS = 180_000;
/** The server that sdb leaves behind may hold the pipes open, so after an exit they get only this long. */
const DRAIN_MS = 1000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const ON_WINDOWS = process.platform === 'win32';

/** For commands whose words of success are not known. `names` are echoed, and may hold any word. */
export function reportsFailure(output: string, names: string[]): boolean {
  const words = names.reduce((text, name) => text.replaceAll(name, ''), output);
  return /\b(error|fail(ed|ure)?|closed)\b/i.test(words);
}

/** A cause and what to do about it, below the last lines that the program printed. */
export function toolFailure(explanation: string, output: string): CommandError {
  const lines = output.split(/[\r\n]+/).filter((line) => line.trim());
  return new CommandError([...lines.slice(-15).map((line) => `  | ${line}`), explanation].join('\n'));
}

/** `tizen` is a script that starts Java, so ending the script alone is not enough. */
function endWithChildren({ pid }: ChildProcess): void {
  if (!pid) return;
  try {
    if (ON_WINDOWS) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

export function toolAt(path: string): Tool {
  return (args, { timeoutMs = TIMEOUT_MS, until } = {}) =>
    new Promise((resolve, reject) => {
      const child = spawn(path, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: !ON_WINDOWS });
      const streams = [child.stdout, child.stderr];
      let output = '';
      let timer = setTimeout(
        () =>
          stop(
            `${basename(path)} did not finish in ${timeoutMs / 1000} s, and was stopped. Run \`sdb kill-server\`, check that the device is on, and try again.`,
          ),
        timeoutMs,
      );
      const interrupt = (): void => stop('Interrupted.');

      function finish(failure?: string): void {
        clearTimeout(timer);
        child.removeAllListeners('exit');
        for (const signal of SIGNALS) process.off(signal, interrupt);
        for (const stream of streams) stream?.destroy();
        if (failure) reject(toolFailure(failure, output));
        else resolve(output);
      }

      function stop(failure?: string): void {
        endWithChildren(child);
        finish(failure);
      }

      for (const signal of SIGNALS) process.on(signal, interrupt);
      for (const stream of streams) {
        stream?.setEncoding('utf8').on('data', (text: string) => {
          output += text;
          if (until?.test(output)) stop();
        });
      }
      child.on('error', (error) => finish(`${path} could not be started: ${error.message}`));
      child.on('close', () => finish());
      child.on('exit', () => {
        clearTimeout(timer);
        timer = setTimeout(finish, DRAIN_MS);
      });
    });
}

const TOOLS = {
  sdb: { folder: 'tools', onWindows: 'sdb.exe' },
  tizen: { folder: 'tools/ide/bin', onWindows: 'tizen.bat' },
};

/** Under the home folder. Samsung's VS Code extension, which replaces Tizen Studio, keeps `sdb` here. */
const EXTENSION_TOOLS = '.tizen-extension-platform/server/sdktools/data/tools';

export type ToolName = keyof typeof TOOLS;

/** Where a program may be: on PATH, in TIZEN_STUDIO or else Tizen Studio's usual folders, then in the extension's. */
export function toolPlaces(name: ToolName, env: Environment, platform: string, home: string): string[] {
  const windows = platform === 'win32';
  const { join, delimiter } = windows ? win32 : posix;
  const file = windows ? TOOLS[name].onWindows : name;
  const parents = windows ? [`${env.SystemDrive ?? 'C:'}\\`, home] : [home, '/opt', '/Applications'];
  const studios = env.TIZEN_STUDIO ? [env.TIZEN_STUDIO] : parents.map((dir) => join(dir, 'tizen-studio'));
  // Windows spells it Path, and allows quotes around a folder.
  const searchPath = (env.PATH ?? env.Path ?? '')
    .split(delimiter)
    .map((dir) => dir.replace(/^"(.*)"$/, '$1'));
  const folders = [...searchPath.filter(Boolean), ...studios.map((dir) => join(dir, TOOLS[name].folder))];
  if (name === 'sdb') folders.push(join(home, EXTENSION_TOOLS));
  return folders.map((dir) => join(dir, file));
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findTool(name: ToolName, env: Environment): string | undefined {
  return toolPlaces(name, env, process.platform, homedir()).find(isProgram);
}

export function locateTool(name: ToolName, env: Environment): string {
  const path = findTool(name, env);
  if (path) return path;
  const studio = env.TIZEN_STUDIO ? `TIZEN_STUDIO (${env.TIZEN_STUDIO})` : "Tizen Studio's usual folders";
  const advice =
    name === 'sdb'
      ? `, nor in ~/${EXTENSION_TOOLS}. Install Samsung's Tizen extension for VS Code, or put sdb on PATH.`
      : ". --profile needs Tizen Studio's Web CLI: set TIZEN_STUDIO to its folder, or sign from .p12 files instead.";
  throw new CommandError(`${name} is neither on PATH nor in ${studio}${advice}`);
}

export function optionalTool(name: ToolName, env: Environment): Tool | undefined {
  const path = findTool(name, env);
  return path ? toolAt(path) : undefined;
}

export function requireTool(name: ToolName, env: Environment): Tool {
  return toolAt(locateTool(name, env));
}
