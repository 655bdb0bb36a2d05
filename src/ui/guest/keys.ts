import { focusedIn, keepFocus } from '../remote/focus.js';
import { REPEAT_GAP_MS } from '../remote/key-press.js';
import { createListeners } from '../remote/listeners.js';
import type { Remote } from '../remote/remote.js';

/** Whether the call that is running was set off by the OK key, which may then still be down. */
function isHandlingOk(): boolean {
  const { event } = window;
  if (event instanceof KeyboardEvent) return event.type !== 'keyup' && event.keyCode === 13;
  // A click that a key made has no count.
  return event?.type === 'click' && (event as MouseEvent).detail === 0;
}

/** A TV sends this for Back as well as the key's own events, and many apps exit on it. */
const HARDWARE_KEY = 'tizenhwkey';
const BACK = 10009;

const swallow = (event: Event): void => event.stopImmediatePropagation();

/** Stops the wait that `ignoreUntilReleased` began, if it is still going on. */
let stopIgnoring: (() => void) | undefined;

/** The key that closed the screens must not go on repeating into the app, where Back would exit. */
function ignoreUntilReleased(keyCode: number): void {
  const listeners = createListeners();
  let timer = setTimeout(stop, REPEAT_GAP_MS);
  function stop(): void {
    clearTimeout(timer);
    listeners.removeAll();
    stopIgnoring = undefined;
  }
  function onKey(event: KeyboardEvent): void {
    if (event.keyCode === keyCode) {
      event.stopImmediatePropagation();
      event.preventDefault();
      clearTimeout(timer);
      timer = setTimeout(stop, REPEAT_GAP_MS);
    }
    if ((event.keyCode === keyCode) !== (event.type === 'keyup')) return;
    stop();
    // The TV's own event may follow the release.
    if (event.keyCode !== BACK || !/Tizen/.test(navigator.userAgent)) return;
    listeners.add(window, HARDWARE_KEY, swallow, true);
    timer = setTimeout(listeners.removeAll, 200);
  }
  listeners.add(window, HARDWARE_KEY, swallow, true);
  listeners.add(window, 'keydown', onKey, true);
  listeners.add(window, 'keyup', onKey, true);
  stopIgnoring = stop;
}

/** Takes every key from the seller's app, and keeps the focus, until the returned function is called. */
export function takeKeys(stage: HTMLElement, remote: Remote): () => void {
  stopIgnoring?.();
  remote.loseTrackOfKeys();
  if (isHandlingOk()) remote.assumeOkHeld();

  const listeners = createListeners();
  let held: number | undefined;
  let refocus: number | undefined;
  function onKey(event: KeyboardEvent): void {
    event.stopImmediatePropagation();
    if (event.type === 'keypress') return;
    if (!focusedIn(stage)) keepFocus(stage);
    if (event.type === 'keyup') {
      if (held === event.keyCode) held = undefined;
      remote.keyUp(event);
    } else {
      held = event.keyCode;
      remote.keyDown(event);
      if (event.key === 'Tab') event.preventDefault();
    }
  }
  for (const type of ['keydown', 'keypress', 'keyup']) listeners.add(window, type, onKey, true);
  listeners.add(window, HARDWARE_KEY, swallow, true);
  listeners.add(window, 'blur', () => {
    held = undefined;
  });
  // Not at once: an app that also insists on the focus would never let either of us return.
  listeners.add(
    document,
    'focusin',
    () => {
      if (focusedIn(stage)) return;
      clearTimeout(refocus);
      refocus = window.setTimeout(() => keepFocus(stage));
    },
    true,
  );

  return () => {
    clearTimeout(refocus);
    listeners.removeAll();
    if (held !== undefined) ignoreUntilReleased(held);
  };
}
