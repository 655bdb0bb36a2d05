import { type ChildProcess, spawnSync } from 'node:child_process';
import { basename } from 'node:path';
// Node will not start a batch file, as `tizen` is on Windows. This does, and quotes each argument for cmd.exe.
import spawn from 'cross-spawn';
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
