import { focus, focusedIn, keepFocus, rememberFocus } from './focus.js';

/** Long enough for the engine to report the change of focus, and too short to get in the viewer's way. */
const VISIT_MS = 150;

export interface Announcer {
  /** Has Voice Guide read `notice`, which needs an ID and a tabindex. */
  announce(notice: HTMLElement): void;
  /** Gives focus back now. */
  finish(): void;
}

/**
 * Voice Guide reads the element with focus, and may ignore live regions. So focus visits the notice, and the
 * element that gets it back is described by the notice, in case that return cuts the reading short.
 */
export function createAnnouncer(root: HTMLElement): Announcer {
  let visit: { notice: HTMLElement; timer: number } | undefined;

  function describeUntilBlur(element: HTMLElement, id: string): void {
    const others = (): string[] =>
      (element.getAttribute('aria-describedby') || '').split(' ').filter((one) => one && one !== id);
    element.setAttribute('aria-describedby', [id, ...others()].join(' '));
    element.addEventListener('blur', () => element.setAttribute('aria-describedby', others().join(' ')), {
      once: true,
    });
  }

  function finish(): void {
    if (!visit) return;
    const { notice, timer } = visit;
    visit = undefined;
    clearTimeout(timer);
    if (focusedIn(root) !== notice) return;
    notice.blur();
    keepFocus(root);
    const home = focusedIn(root);
    if (home) describeUntilBlur(home, notice.id);
  }

  return {
    finish,
    announce(notice) {
      finish();
      if (!focusedIn(root)) return;
      rememberFocus(root);
      visit = { notice, timer: window.setTimeout(finish, VISIT_MS) };
      focus(notice);
    },
  };
}
