import { setTimeout as sleep } from 'node:timers/promises';
import { withTimeout } from '../../base/timeout.js';

/** Shorter than a TV's wait, so that it hears 503 rather than nothing. */
const LONGEST_WAIT_MS = 6000;

export type InTurn = <Result>(name: string, work: () => Promise<Result>) => Promise<Result>;

/** Runs work with the same name one at a time. Work that has waited too long is rejected, and never run. */
export function createTurns(waitedTooLong: (cause: unknown) => Error): InTurn {
  const lastInLine = new Map<string, Promise<unknown>>();
  return (name, work) => {
    const ahead = lastInLine.get(name);
    const result = ahead
      ? withTimeout('An earlier write to the same record', ahead, LONGEST_WAIT_MS).then(work, (cause) =>
          Promise.reject(waitedTooLong(cause)),
        )
      : work();
    const finished: Promise<void> = Promise.allSettled([ahead, result]).then(() => {
      if (lastInLine.get(name) === finished) lastInLine.delete(name);
    });
    lastInLine.set(name, finished);
    return result;
  };
}

/** Enough for a service that is well, and too little for a viewer to notice. */
const BRIEF_WAIT_MS = 200;

/** Resolves when a refresh has ended, or has had its time. After that, callers use the copy that they have. */
export function briefWait(refresh: Promise<unknown>): Promise<unknown> {
  return withTimeout('The refresh', refresh, BRIEF_WAIT_MS).catch(() => {});
}

/** The wait after a failure. It doubles up to `longestMs`, and is scattered so that jobs drift apart. */
export function backoff(attempts: number, firstMs: number, longestMs: number): number {
  return Math.min(firstMs * 2 ** attempts, longestMs) * (1 - Math.random() / 4);
}

/** Stops waiting when the signal is aborted, also for work that takes no signal. */
export function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).then(() => signal.removeEventListener('abort', abort));
  });
}

/** Writers hold the file for milliseconds, so one that holds it this long is an outage. */
const BUSY_LIMIT_MS = 8000;
const LONGEST_PAUSE_MS = 20;

/** SQLite's own wait would stop the event loop, and with it any transaction of ours that is in the way. */
export async function retryWhileBusy<Result>(work: () => Promise<Result>): Promise<Result> {
  const deadline = performance.now() + BUSY_LIMIT_MS;
  for (;;) {
    try {
      return await work();
    } catch (error) {
      const busy = String((error as { code?: unknown } | undefined)?.code).startsWith('SQLITE_BUSY');
      if (!busy || performance.now() > deadline) throw error;
      await sleep(Math.random() * LONGEST_PAUSE_MS);
    }
  }
}
