import { writeSync } from 'node:fs';

/** A write for each line would slow a busy server. A kill loses a tenth of a second of the log. */
const BATCH_BYTES = 8192;
const FLUSH_MS = 100;
/** How much is kept for a reader that has fallen behind, or a disk that is full. */
const MAX_WAITING_BYTES = 1024 * 1024;

export interface LineWriter {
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
export function createLineWriter(fd: number, onRecovery: (dropped: number) => void): LineWriter {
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
