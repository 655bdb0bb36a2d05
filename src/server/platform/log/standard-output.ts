import { constants, fstatSync, openSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, pino } from 'pino';

/** A write for each line would slow a busy server. A kill loses a tenth of a second of the log. */
const BATCH_BYTES = 8192;
const FLUSH_MS = 100;
/** How much is kept for a reader that has fallen behind, or a disk that is full. */
const MAX_WAITING_BYTES = 1024 * 1024;

interface LineWriter {
  write(line: string): void;
  /** Writes what the output takes at once, and returns whether that was everything. */
  flush(): boolean;
  /** How many lines have been dropped in all. */
  dropped(): number;
}

/**
 * Writes lines to a non-blocking file descriptor, and drops whole lines rather than wait for it. pino's own
 * destination retries until a write succeeds, which stops the process. `onRecovery` hears how many were lost.
 */
function createLineWriter(fd: number, onRecovery: (dropped: number) => void): LineWriter {
  let waiting: Buffer[] = [];
  let waitingBytes = 0;
  let stalled = false;
  let timer: NodeJS.Timeout | undefined;
  let dropped = 0;
  let reported = 0;

  function writeSome(bytes: Buffer): number {
    try {
      return writeSync(fd, bytes);
    } catch {
      // A full pipe, a full disk or a reader that has gone: there is nowhere to say so.
      return 0;
    }
  }

  function flush(): boolean {
    clearTimeout(timer);
    timer = undefined;
    if (!waitingBytes) return true;
    const bytes = Buffer.concat(waiting);
    const rest = bytes.subarray(writeSome(bytes));
    waiting = [rest];
    waitingBytes = rest.length;
    stalled = rest.length > 0;
    if (stalled) flushSoon();
    else if (dropped > reported) {
      const count = dropped - reported;
      reported = dropped;
      onRecovery(count);
      return flush();
    }
    return !stalled;
  }

  function flushSoon(): void {
    timer ??= setTimeout(flush, FLUSH_MS).unref();
  }

  function write(line: string): void {
    if (waitingBytes >= MAX_WAITING_BYTES) {
      dropped++;
      return;
    }
    const bytes = Buffer.from(line);
    waiting.push(bytes);
    waitingBytes += bytes.length;
    if (waitingBytes >= BATCH_BYTES && !stalled) flush();
    else flushSoon();
  }

  return { write, flush, dropped: () => dropped };
}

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
