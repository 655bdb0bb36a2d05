import { options } from 'preact';
import { forward } from '../text/translate.js';
import { FOCUSABLE, focus, hasKeys, keepFocus, moveAlongRow, moveBetweenRows } from './focus.js';
import { createOkKey } from './ok-key.js';

const OK = 13;
const TAB = 9;
/** The remote's Back, then Escape and Backspace. */
const BACK = [10009, 27, 8];
/** A touchpad sends dozens of wheel events for one flick. */
const WHEEL_STEP_MS = 180;

/** What the app sets, as it draws, to steer the remote. */
export interface Remote {
  onBack(): void;
  /** Nothing but Back is taken, and focus is left where it is, unless its element goes. */
  locked: boolean;
  /** Call when another window has had the keys. */
  loseTrackOfKeys(): void;
}

/** Turns keys and the mouse into focus moves and clicks inside `root`. */
export function connectRemote(root: HTMLElement): Remote {
  const ok = createOkKey();
  const remote: Remote = { onBack() {}, locked: false, loseTrackOfKeys: ok.loseTrack };
  const arrows: Record<number, () => void> = {
    37: () => moveAlongRow(-forward),
    38: () => moveBetweenRows(root, -1),
    39: () => moveAlongRow(forward),
    40: () => moveBetweenRows(root, 1),
  };

  // Drawing is finished before the next key is read, so no press meets a stale screen.
  let queuedDraw: (() => void) | undefined;
  function settle(): void {
    while (queuedDraw) {
      const draw = queuedDraw;
      queuedDraw = undefined;
      draw();
    }
    if (!remote.locked || document.activeElement === document.body) keepFocus(root);
  }
  options.debounceRendering = (draw) => {
    queuedDraw = draw;
    Promise.resolve().then(() => queuedDraw && settle());
  };

  function act(action: () => void): void {
    if (remote.locked) return;
    settle();
    action();
    settle();
  }
  const click = (): void => (document.activeElement as HTMLElement).click();

  document.addEventListener('keydown', (event) => {
    const { keyCode } = event;
    if (event.defaultPrevented || !hasKeys(root) || event.altKey || event.ctrlKey || event.metaKey) return;
    const arrow = arrows[keyCode];
    if (arrow) act(arrow);
    else if (keyCode === OK) ok.down(event) && act(click);
    else if (BACK.includes(keyCode)) event.repeat || remote.onBack();
    else if (keyCode !== TAB || !(remote.locked || root.querySelector('[aria-modal]'))) return;
    event.preventDefault();
  });
  document.addEventListener('keyup', (event) => {
    if (event.keyCode === OK && ok.up() && hasKeys(root)) act(click);
  });
  window.addEventListener('blur', ok.loseTrack);
  window.addEventListener('focus', settle);
  document.addEventListener('visibilitychange', ok.loseTrack);

  // Focus waits for the click: a rail that moved on mousedown would slide out from under the pointer.
  root.addEventListener('mousedown', (event) => {
    event.preventDefault();
    window.focus();
  });
  root.addEventListener(
    'click',
    (event) => {
      if (remote.locked) event.stopPropagation();
      else focus((event.target as Element).closest<HTMLElement>(FOCUSABLE));
    },
    true,
  );
  let lastWheel = 0;
  root.addEventListener('wheel', ({ deltaX, deltaY, timeStamp }) => {
    if (timeStamp - lastWheel < WHEEL_STEP_MS) return;
    lastWheel = timeStamp;
    const sideways = Math.abs(deltaX) > Math.abs(deltaY);
    act(() =>
      sideways ? moveAlongRow(Math.sign(deltaX) * forward) : moveBetweenRows(root, Math.sign(deltaY)),
    );
  });

  // Old engines ignore preventScroll, and scroll even a clipped box to show the focused element.
  root.addEventListener(
    'scroll',
    ({ target }) => {
      const box = target as Element;
      box.scrollTop = 0;
      // Before Chromium 85, 0 is the far end of a right-to-left box.
      box.scrollLeft = getComputedStyle(box).direction === 'rtl' ? box.scrollWidth : 0;
    },
    true,
  );
  return remote;
}
