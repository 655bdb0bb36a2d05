import type { TvClock } from '../engine/ports.js';
import type { Cache } from './cache.js';

/** Replies are late and give whole seconds. Only a larger gap shows that our time was ahead. */
const TOLERANCE_MS = 30_000;

/** DPI's time where it has given one, and else the TV's. Only DPI can make it go back. */
export interface Clock extends TvClock {
  now(): number;
  /** Goes back to the TV's time. */
  forget(): void;
  /** Keeps the time reached, for the next launch. */
  save(): void;
}

export function createClock(tvTime: () => number, cache: Cache): Clock {
  let reached = Number(cache.get('clock')) || 0;
  let reachedAt = performance.now();
  // A TV that is behind gets no such correction: once it set its own clock right, that would put us far ahead.
  let tvAheadMs = Number(cache.get('clock-ahead')) || 0;
  let checked = false;

  function now(): number {
    const tick = performance.now();
    const counted = reached + Math.max(0, tick - reachedAt);
    const tv = tvTime();
    // A TV whose clock has been put back is no longer as far ahead.
    if (tv - tvAheadMs < counted - TOLERANCE_MS) tvAheadMs = Math.max(0, tv - counted);
    reached = Math.max(tv - tvAheadMs, counted);
    reachedAt = tick;
    return Math.floor(reached);
  }

  function save(): void {
    cache.set('clock', now());
    cache.set('clock-ahead', tvAheadMs);
  }

  return {
    now,
    save,
    isChecked: () => checked,
    correct(realTime, estimate) {
      checked = !!realTime;
      const time = realTime || estimate;
      if (!time) return;
      if (time > now() || time < now() - TOLERANCE_MS) reached = time;
      tvAheadMs = tvTime() - time > TOLERANCE_MS ? tvTime() - time : 0;
      save();
    },
    forget() {
      reached = 0;
    },
  };
}
