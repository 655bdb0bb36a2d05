/*
 * Whoever hears a key go down also hears it repeat and come up. So the app is told of the release of a key that
 * opened a screen, and nothing of the key that closes one.
 */
import { MEDIA_KEYS, OK_KEYS, TAB, TV_BACK } from '../remote/key-codes.js';
import { REPEAT_GAP_MS } from '../remote/key-press.js';
import { createListeners } from '../remote/listeners.js';
import type { Remote } from '../remote/remote.js';
import type { FocusHold } from './focus-hold.js';
import { redirect } from './redirect.js';

/** A TV sends this for Back as well as the key's own events, and many apps exit on it. */
const HARDWARE_KEY = 'tizenhwkey';
const HARDWARE_KEY_DELAY_MS = 200;
const KEY_EVENTS = ['keydown', 'keypress', 'keyup'];

/** By code: the keys that are down, and whether the app or a screen heard them go down. */
const keysDown = new Map<number, { owner: 'app' | 'screens'; lastDownAt: number }>();
let screensHaveKeys = false;
let backReleasedAt = -Infinity;
let watching = false;

const swallow = (event: Event): void => event.stopImmediatePropagation();

function watchKey(event: KeyboardEvent): void {
  if (screensHaveKeys) return;
  const { keyCode, type, repeat } = event;
  const now = performance.now();
  const down = keysDown.get(keyCode);
  // After a long gap the release was lost, and this is a new press.
  const ours =
    down?.owner === 'screens' && (type === 'keyup' || repeat || now - down.lastDownAt < REPEAT_GAP_MS);
  if (type === 'keydown') keysDown.set(keyCode, { owner: ours ? 'screens' : 'app', lastDownAt: now });
  else keysDown.delete(keyCode);
  if (!ours) return;
  // The key that closed the screens must not go on repeating into the app, where Back would exit.
  swallow(event);
  event.preventDefault();
  if (type === 'keyup' && keyCode === TV_BACK) backReleasedAt = now;
}

function watchHardwareKey(event: Event): void {
  const justReleased = performance.now() - backReleasedAt < HARDWARE_KEY_DELAY_MS;
  if (screensHaveKeys || justReleased || keysDown.get(TV_BACK)?.owner === 'screens') swallow(event);
}

/** Their releases may now go elsewhere. But an open screen takes the focus back, and still owes the app its own. */
function forgetKeys(): void {
  keysDown.forEach(({ owner }, keyCode) => {
    if (!screensHaveKeys || owner === 'screens') keysDown.delete(keyCode);
  });
}

/** Notes which keys are down from now on. A screen that opens later cannot ask, and a TV does not mark repeats. */
export function watchKeys(): void {
  if (watching || typeof window === 'undefined') return;
  watching = true;
  window.addEventListener('keydown', watchKey, true);
  window.addEventListener('keyup', watchKey, true);
  window.addEventListener(HARDWARE_KEY, watchHardwareKey, true);
  window.addEventListener('blur', forgetKeys);
}

/** The key that set off the running call. The watch misses it if the app hears keys first, or has only now made the screens. */
function keyBeingHandled(): number | undefined {
  const { event } = window;
  if (event instanceof KeyboardEvent) return event.type === 'keyup' ? undefined : event.keyCode;
  // A click that a key made has no count.
  const byKey = event?.type === 'click' && event.isTrusted && (event as MouseEvent).detail === 0;
  return byKey ? OK_KEYS[0] : undefined;
}

/** Takes all but the media keys from the seller's app, until the returned function is called. */
export function takeKeys(remote: Remote, hold: FocusHold): () => void {
  const opener = keyBeingHandled();
  if (opener && !keysDown.has(opener)) keysDown.set(opener, { owner: 'app', lastDownAt: performance.now() });
  remote.loseTrackOfKeys();
  keysDown.forEach(({ lastDownAt }, keyCode) => {
    if (performance.now() - lastDownAt < REPEAT_GAP_MS) remote.assumeHeld(keyCode);
  });

  let passing = false;
  /** From the app's own element, since a listener on its body or root would miss an event from ours. */
  function passToApp(event: KeyboardEvent): void {
    const element = hold.appElement();
    if (!element) return;
    passing = true;
    redirect(event, element, { composed: true });
    passing = false;
  }

  function onKey(event: KeyboardEvent): void {
    if (passing) return;
    const { keyCode, type } = event;
    const now = performance.now();
    const down = keysDown.get(keyCode);
    if (type === 'keypress') {
      // The app may have left the opening keydown uncancelled, and this would click our first card.
      swallow(event);
      event.preventDefault();
    } else if (MEDIA_KEYS.includes(keyCode)) {
      keysDown.delete(keyCode);
      passToApp(event);
    } else if (type === 'keyup') {
      keysDown.delete(keyCode);
      if (down?.owner === 'app') passToApp(event);
      else swallow(event);
      if (down?.owner !== 'app' && keyCode === TV_BACK) backReleasedAt = now;
      if (hold.isTakenByApp()) hold.takeBack();
      remote.keyUp(event);
    } else {
      swallow(event);
      keysDown.set(keyCode, { owner: down?.owner || 'screens', lastDownAt: now });
      hold.takeBack();
      remote.keyDown(event);
      if (keyCode === TAB) event.preventDefault();
    }
  }

  const listeners = createListeners();
  for (const type of KEY_EVENTS) listeners.add(window, type, onKey, true);
  screensHaveKeys = true;
  return () => {
    listeners.removeAll();
    screensHaveKeys = false;
  };
}
