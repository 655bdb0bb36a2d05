export interface Alarm {
  /** Rings after `ms`, unless it is already set. */
  arm(ms: number): void;
  clear(): void;
}

export function createAlarm(ring: () => void): Alarm {
  let timer: ReturnType<typeof setTimeout> | undefined;
  function clear(): void {
    clearTimeout(timer);
    timer = undefined;
  }
  return {
    clear,
    arm(ms) {
      if (timer !== undefined) return;
      timer = setTimeout(() => {
        clear();
        ring();
      }, ms);
      // A seller's tests under Node must be able to end with an alarm set.
      (timer as { unref?(): void }).unref?.();
    },
  };
}
