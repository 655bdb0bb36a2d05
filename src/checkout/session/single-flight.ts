export interface SingleFlight {
  /** Resolves after a run that began after the call. Callers who wait for the same run share it. */
  run(): Promise<void>;
  /** Resolves when the runs asked for so far are over. */
  idle(): Promise<void>;
  busy(): boolean;
}

/** Runs `work`, which must not reject, one at a time. `onDone` hears the end of each run. */
export function singleFlight(work: () => Promise<void>, onDone: () => void): SingleFlight {
  let last: Promise<void> = Promise.resolve();
  let waiting = false;
  let runs = 0;
  return {
    run() {
      if (waiting) return last;
      waiting = true;
      runs++;
      last = last.then(async () => {
        waiting = false;
        await work();
        runs--;
        onDone();
      });
      return last;
    },
    idle: () => last,
    busy: () => runs > 0,
  };
}
