import { withTimeout } from '../../base/timeout.js';

/** Enough for a service that is well, and too little for a viewer to notice. */
const BRIEF_WAIT_MS = 200;

/** Resolves when a refresh has ended, or has had its time. After that, callers use the copy that they have. */
export function briefWait(refresh: Promise<unknown>): Promise<unknown> {
  return withTimeout('The refresh', refresh, BRIEF_WAIT_MS).catch(() => {});
}
