/** Longer than any remote's delay before a held key starts to repeat. */
export const REPEAT_GAP_MS = 1000;

export interface KeyPress {
  /** Each returns whether the event completes a press. */
  down(event: { repeat: boolean; timeStamp: number }): boolean;
  up(): boolean;
  /** Something else had the keys, so this one may now be either up or held. */
  loseTrack(): void;
}

/**
 * Tells presses of a key from the repeats of a held key, which TVs do not always mark. A press counts on keydown
 * when the key is known to be up. When that is in doubt it counts on keyup, if no repeat came between.
 */
export function createKeyPress(): KeyPress {
  let state: 'up' | 'held' | 'unknown' | 'maybe-pressed' = 'up';
  let lastDown = 0;
  return {
    down({ repeat, timeStamp }) {
      const pressed = state === 'up' && !repeat;
      const inDoubt = state === 'unknown' || timeStamp - lastDown > REPEAT_GAP_MS;
      state = !pressed && !repeat && inDoubt ? 'maybe-pressed' : 'held';
      lastDown = timeStamp;
      return pressed;
    },
    up() {
      const pressed = state === 'maybe-pressed';
      state = 'up';
      return pressed;
    },
    loseTrack() {
      state = 'unknown';
    },
  };
}
