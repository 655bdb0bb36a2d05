import { focusedElement } from './layer.js';

const UP = 38;
/** Both must be reached, so that neither a burst of presses nor a slow few will do. */
const HOLD_MS = 1500;
const HOLD_REPEATS = 12;
/** Some systems send a held key as presses and releases, closer together than a thumb can manage. */
const RELEASE_GAP_MS = 50;
/** Longer than any remote's delay before a held key starts to repeat. */
const REPEAT_GAP_MS = 1000;

/**
 * Calls back when Up is held with nowhere left to go, so that running up a long list does not count.
 * Every Samsung remote has arrows, and they need no privilege.
 */
export function onLongPressUp(held: () => void): void {
  let run: { since: number; repeats: number; lapsesAt: number; focused: Element | null } | undefined;

  function onKeyDown({ keyCode, timeStamp }: KeyboardEvent): void {
    const focused = focusedElement();
    if (keyCode !== UP) {
      run = undefined;
      return;
    }
    if (!run || run.focused !== focused || timeStamp > run.lapsesAt) {
      run = { since: timeStamp, repeats: 0, lapsesAt: 0, focused };
    }
    run.lapsesAt = timeStamp + REPEAT_GAP_MS;
    if (++run.repeats < HOLD_REPEATS || timeStamp - run.since < HOLD_MS) return;
    run = undefined;
    held();
  }

  function onKeyUp({ timeStamp }: KeyboardEvent): void {
    if (run) run.lapsesAt = timeStamp + RELEASE_GAP_MS;
  }

  window.addEventListener('keydown', onKeyDown, true);
  window.addEventListener('keyup', onKeyUp, true);
}
