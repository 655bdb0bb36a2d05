import { withTimeout } from '../../base/timeout.js';

/** Shorter than a TV's wait, so that it hears 503 rather than nothing. */
const LONGEST_WAIT_MS = 6000;

export type InQueue = <Result>(name: string, work: () => Promise<Result>) => Promise<Result>;

/** Runs work with the same name one at a time. Work that has waited too long is rejected, and never run. */
export function createQueues(waitedTooLong: (cause: unknown) => Error): InQueue {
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
