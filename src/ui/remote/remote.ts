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
import { BACK_KEYS, DOWN, LEFT, OK_KEYS, RIGHT, TAB, UP } from './key-codes.js';
import { createKeyPress } from './key-press.js';
import { createListeners } from './listeners.js';
import { createPayGuard } from './pay-guard.js';

/** A touchpad sends dozens of wheel events for one flick. */
const WHEEL_STEP_MS = 180;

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
  /** Call for a key that went down elsewhere, so that its repeats do not count here. */
  assumeHeld(keyCode: number): void;
  /** Call when the screens appear some time after they were asked for. */
  appeared(): void;
  /** Has Voice Guide read an element. */
  announce(notice: HTMLElement): void;
  disconnect(): void;
}

/** Turns keys and the mouse into focus moves and clicks inside `root`. While `isAway`, it leaves the focus alone. */
export function connectRemote(root: HTMLElement, isAway = (): boolean => isFocusElsewhere(root)): Remote {
  const ok = createKeyPress();
  const back = createKeyPress();
  const guard = createPayGuard();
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
    if (!isAway() && !(remote.locked && focusedIn(root))) keepFocus(root);
  }
  options.debounceRendering = (draw) => {
    queuedDraw = draw;
    Promise.resolve().then(() => queuedDraw && settleUnasked());
  };

  /** Draws a change that no key asked for. */
  function settleUnasked(): void {
    const changed = guard.watchChange(focusedIn(root));
    settle();
    changed(focusedIn(root));
  }

  function act(action: () => void): void {
    if (remote.locked) return;
    announcer.finish();
    settle();
    const before = focusedIn(root);
    action();
    settle();
    if (focusedIn(root) !== before) guard.viewerMoved();
  }
  let okDownAt = 0;
  function click(): void {
    act(() => {
      const target = focusedIn(root);
      if (target?.tagName !== 'BUTTON') guard.viewerTapped();
      if (target && guard.allows(target, okDownAt)) target.click();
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
      else if (OK_KEYS.includes(keyCode)) {
        okDownAt = event.timeStamp;
        if (ok.down(event)) click();
      } else if (BACK_KEYS.includes(keyCode)) back.down(event) && goBack();
      else if (keyCode !== TAB || !(remote.locked || focusedIn(root)?.closest('[aria-modal]'))) return;
      event.preventDefault();
    },
    keyUp({ keyCode }) {
      if (OK_KEYS.includes(keyCode)) ok.up() && click();
      else if (BACK_KEYS.includes(keyCode)) back.up() && goBack();
    },
    loseTrackOfKeys() {
      ok.loseTrack();
      back.loseTrack();
    },
    assumeHeld(keyCode) {
      const repeat = { repeat: true, timeStamp: performance.now() };
      if (OK_KEYS.includes(keyCode)) ok.down(repeat);
      else if (BACK_KEYS.includes(keyCode)) back.down(repeat);
    },
    appeared: () => guard.watchChange(undefined)(focusedIn(root)),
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
  listeners.add<MouseEvent>(
    root,
    'click',
    (event) => {
      const target = (event.target as Element).closest<HTMLElement>(FOCUSABLE);
      // The second half of a double click was aimed at whatever the first half hit.
      const doubled = event.detail > 1 && !!target?.dataset.pays;
      if (remote.locked || doubled || (target && !guard.allows(target, event.timeStamp)))
        event.stopPropagation();
      if (!remote.locked) focus(target);
    },
    true,
  );
  // Focus that a click has just moved is where the viewer expects it.
  listeners.add(root, 'click', () => {
    settle();
    guard.viewerMoved();
  });
  listeners.add<FocusEvent>(root, 'focusin', ({ target, relatedTarget }) => {
    if (!relatedTarget) guard.entered(target as HTMLElement);
  });
  // It follows a keydown that somebody else heard and did not cancel, and would click whatever has the focus by now.
  listeners.add(root, 'keypress', (event) => event.preventDefault());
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
