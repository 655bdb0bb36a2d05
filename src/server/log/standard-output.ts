import { constants, fstatSync, openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, pino } from 'pino';
import { createLineWriter } from './line-writer.js';

const STANDARD_OUTPUT = 1;
const DRAIN_TRIES = 20;
const DRAIN_PAUSE_MS = 50;

export interface StandardOutputLog {
  logger: Logger;
  /** How many lines have been dropped in all. */
  dropped(): number;
  /** Gives a slow reader a second to take the last lines. */
  drain(): Promise<void>;
}

/** A descriptor on which a write fails at once, rather than waits, when the reader has stalled. */
function openWithoutBlocking(): number {
  try {
    // Opening a pipe or a terminal anew gives it a mode that no other process shares.
    if (!fstatSync(STANDARD_OUTPUT).isFile()) {
      return openSync('/dev/stdout', constants.O_WRONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
    }
  } catch {
    // A socket cannot be opened anew, nor can another user's pipe.
  }
  // Node makes a pipe or a socket non-blocking when `process.stdout` is first read.
  return process.stdout.fd ?? STANDARD_OUTPUT;
}

function open(): StandardOutputLog {
  const writer = createLineWriter(openWithoutBlocking(), (lines) =>
    logger.warn({ lines }, 'log lines dropped'),
  );
  const logger: Logger = pino({}, { write: writer.write });
  process.once('exit', writer.flush);
  return {
    logger,
    dropped: writer.dropped,
    async drain() {
      for (let tries = 0; tries < DRAIN_TRIES && !writer.flush(); tries++) await sleep(DRAIN_PAUSE_MS);
    },
  };
}

let log: StandardOutputLog | undefined;

/** JSON lines on standard output, which never hold up the process. All servers in a process share them. */
export function standardOutputLog(): StandardOutputLog {
  log ??= open();
  return log;
}
