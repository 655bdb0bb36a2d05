import { options } from 'preact';
import { createAnnouncer } from './announce.js';
import {
  FOCUSABLE,
  focus,
  focusedIn,
  isFocusElsewhere,
  keepFocus,
  moveAlongRow,
  moveBetweenRows,
} from './focus.js';
import { createKeyPress } from './key-press.js';
import { createListeners } from './listeners.js';

const OK = 13;
const TAB = 9;
const [LEFT, UP, RIGHT, DOWN] = [37, 38, 39, 40];
/** The remote's Back, then Escape and Backspace. */
const BACK = [10009, 27, 8];
/** A touchpad sends dozens of wheel events for one flick. */
const WHEEL_STEP_MS = 180;

/** An OK this soon after focus has jumped to something that pays was meant for what was there before. */
const JUMP_GUARD_MS = 600;

export interface Remote {
  /** The screen sets these three as it draws. */
  onBack(): void;
  /** Takes Up and Down, while a long text is open. */
  onScroll?(step: number): void;
  /** Nothing but Back is taken, and focus is left where it is, unless its element goes. */
  locked: boolean;

  /** Whoever owns the page passes its keys to these two. */
  keyDown(event: KeyboardEvent): void;
  keyUp(event: KeyboardEvent): void;
  /** Call when another window has had the keys. */
  loseTrackOfKeys(): void;
  /** Call when OK was pressed elsewhere just now, so that its repeats do not count here. */
  assumeOkHeld(): void;
  /** Has Voice Guide read an element. */
  announce(notice: HTMLElement): void;
  disconnect(): void;
}

/** Turns keys and the mouse into focus moves and clicks inside `root`. */
export function connectRemote(root: HTMLElement): Remote {
  const ok = createKeyPress();
  const back = createKeyPress();
  const announcer = createAnnouncer(root);
  const listeners = createListeners();

  // Drawing is finished before the next key is read, so no press meets a stale screen.
  let queuedDraw: (() => void) | undefined;
  function settle(): void {
    while (queuedDraw) {
      const draw = queuedDraw;
      queuedDraw = undefined;
      draw();
    }
    if (!isFocusElsewhere(root) && !(remote.locked && focusedIn(root))) keepFocus(root);
  }
  options.debounceRendering = (draw) => {
    queuedDraw = draw;
    Promise.resolve().then(() => queuedDraw && settleUnasked());
  };

  let jumpedAt = Number.NEGATIVE_INFINITY;
  /** Draws a change that no key asked for. */
  function settleUnasked(): void {
    const before = focusedIn(root);
    const itemBefore = before?.dataset.itemId;
    settle();
    const after = focusedIn(root);
    const jumped = after !== before || after?.dataset.itemId !== itemBefore;
    if (jumped && before?.tagName === 'BUTTON' && after?.dataset.pays) jumpedAt = performance.now();
  }

  function act(action: () => void): void {
    if (remote.locked) return;
    announcer.finish();
    settle();
    action();
    settle();
  }
  function click(): void {
    act(() => {
      const target = focusedIn(root);
      if (!target?.dataset.pays || performance.now() - jumpedAt > JUMP_GUARD_MS) target?.click();
    });
  }
  function goBack(): void {
    remote.onBack();
    settle();
  }
  const moveAcross = (step: number): void => act(() => moveAlongRow(root, root.dir === 'rtl' ? -step : step));
  const moveDown = (step: number): void =>
    act(() => (remote.onScroll ? remote.onScroll(step) : moveBetweenRows(root, step)));

  const remote: Remote = {
    onBack() {},
    locked: false,
    keyDown(event) {
      const { keyCode } = event;
      if (event.altKey || event.ctrlKey || event.metaKey) return;
      if (keyCode === LEFT || keyCode === RIGHT) moveAcross(keyCode === LEFT ? -1 : 1);
      else if (keyCode === UP || keyCode === DOWN) moveDown(keyCode === UP ? -1 : 1);
      else if (keyCode === OK) ok.down(event) && click();
      else if (BACK.includes(keyCode)) back.down(event) && goBack();
      else if (keyCode !== TAB || !(remote.locked || focusedIn(root)?.closest('[aria-modal]'))) return;
      event.preventDefault();
    },
    keyUp({ keyCode }) {
      const pressed = keyCode === OK ? ok.up() : BACK.includes(keyCode) && back.up();
      if (!pressed || isFocusElsewhere(root)) return;
      if (keyCode === OK) click();
      else goBack();
    },
    loseTrackOfKeys() {
      ok.loseTrack();
      back.loseTrack();
    },
    assumeOkHeld: () => void ok.down({ repeat: true, timeStamp: performance.now() }),
    announce: announcer.announce,
    disconnect() {
      announcer.finish();
      listeners.removeAll();
    },
  };

  listeners.add(window, 'blur', remote.loseTrackOfKeys);
  listeners.add(window, 'focus', settle);
  listeners.add(document, 'visibilitychange', remote.loseTrackOfKeys);

  // Focus waits for the click: a rail that moved on mousedown would slide out from under the pointer.
  listeners.add(root, 'mousedown', (event) => {
    event.preventDefault();
    window.focus();
  });
  listeners.add(
    root,
    'click',
    (event) => {
      if (remote.locked) event.stopPropagation();
      else focus((event.target as Element).closest<HTMLElement>(FOCUSABLE));
    },
    true,
  );
  // Focus that a click has just moved is where the viewer expects it.
  listeners.add(root, 'click', () => {
    jumpedAt = Number.NEGATIVE_INFINITY;
  });
  let lastWheel = 0;
  listeners.add<WheelEvent>(root, 'wheel', (event) => {
    const { deltaX, deltaY, timeStamp } = event;
    // A page underneath must not scroll.
    if (!event.ctrlKey) event.preventDefault();
    if (timeStamp - lastWheel < WHEEL_STEP_MS) return;
    lastWheel = timeStamp;
    if (Math.abs(deltaX) > Math.abs(deltaY)) moveAcross(Math.sign(deltaX));
    else moveDown(Math.sign(deltaY));
  });

  // Old engines ignore preventScroll, and scroll even a clipped box to show the focused element.
  listeners.add(
    root,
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
