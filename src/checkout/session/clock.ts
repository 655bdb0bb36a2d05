import type { Cache } from './cache.js';

/** Replies are late and give whole seconds. Only a larger gap shows that our time was wrong. */
const TOLERANCE_MS = 5 * 60_000;

/** The TV's time, but never earlier than it has already been. */
export interface Clock {
  now(): number;
  /** Takes the real time from DPI or the server. It also undoes a clock that was once far ahead. */
  correct(time: number): void;
  /** Goes back to the TV's time. */
  forget(): void;
  /** Keeps the time reached, for the next launch. */
  save(): void;
}

export function createClock(tvTime: () => number, cache: Cache): Clock {
  let reached = Number(cache.get('clock')) || 0;
  let reachedAt = performance.now();

  function now(): number {
    const tick = performance.now();
    reached = Math.max(tvTime(), reached + Math.max(0, tick - reachedAt));
    reachedAt = tick;
    return Math.floor(reached);
  }

  return {
    now,
    correct(time) {
      if (time > now() || time < now() - TOLERANCE_MS) reached = time;
    },
    forget() {
      reached = 0;
    },
    save: () => cache.set('clock', now()),
  };
}
