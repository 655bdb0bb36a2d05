import { createAlarm } from './alarm.js';

/** The TV sends no event for a change of account or of clock, so both are read again this often. */
const CHECK_MS = 5000;
/** Nor does Samsung's sign-in say when it closes, so for a while after it opens they are read more often. */
const SIGN_IN_CHECK_MS = 500;
const SIGN_IN_WATCH_MS = 5 * 60_000;
/** Follow-up syncs start soon and slow down, so that an outage is not met by every TV at full rate. */
const FIRST_FOLLOW_UP_MS = 4000;
const SLOWEST_FOLLOW_UP_MS = 120_000;

/** When to read the TV again. */
export interface CheckTimer {
  /** Starts the wait anew. It lasts no longer than `longestMs`. */
  restart(longestMs: number): void;
  watchForSignIn(watching: boolean): void;
  clear(): void;
}

export function createCheckTimer(check: () => void): CheckTimer {
  const alarm = createAlarm(check);
  let signInWatchEnd = 0;
  return {
    restart(longestMs) {
      alarm.clear();
      alarm.arm(Math.min(longestMs, performance.now() < signInWatchEnd ? SIGN_IN_CHECK_MS : CHECK_MS));
    },
    watchForSignIn(watching) {
      signInWatchEnd = watching ? performance.now() + SIGN_IN_WATCH_MS : 0;
    },
    clear: alarm.clear,
  };
}

/** When to sync again, while news is expected or a call has failed. */
export interface FollowUpTimer {
  /** Does nothing if it is already set. Each wait is twice the one before. */
  arm(): void;
  /** Makes the next wait the shortest. */
  resetPace(): void;
  clear(): void;
}

export function createFollowUpTimer(followUp: () => void): FollowUpTimer {
  let waitMs = FIRST_FOLLOW_UP_MS;
  const alarm = createAlarm(() => {
    waitMs = Math.min(waitMs * 2, SLOWEST_FOLLOW_UP_MS);
    followUp();
  });
  return {
    arm: () => alarm.arm(waitMs),
    resetPace() {
      waitMs = FIRST_FOLLOW_UP_MS;
    },
    clear: alarm.clear,
  };
}
