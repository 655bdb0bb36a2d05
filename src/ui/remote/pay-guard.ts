/** An OK this soon after the focus has jumped to something that pays was meant for what was there before. */
const JUMP_GUARD_MS = 600;
/** A viewer whose last OK is this recent may be tapping until something happens. */
const TAPPING_MS = 1000;
/** No input waits longer than this behind a drawing. The limit also covers a TV whose events have another clock. */
const LONGEST_QUEUE_MS = 3000;

/** Decides whether an OK or a click on something with `data-pays` was meant for it. */
export interface PayGuard {
  /** The viewer has put the focus where it is, with a key or the pointer. */
  viewerMoved(): void;
  /** The viewer has pressed OK with no button to press. */
  viewerTapped(): void;
  /** Call it before a change that no key asked for, and what it returns after. Each takes the focused element. */
  watchChange(before: HTMLElement | undefined): (after: HTMLElement | undefined) => void;
  /** The focus has entered a screen that was just drawn. */
  entered(target: HTMLElement): void;
  /** `pressedAt` is the time stamp of the input, which may have waited while `target` was being drawn. */
  allows(target: HTMLElement, pressedAt: number): boolean;
}

/** A track's terms are those of the item that its cursor is on. */
function hasTermsShown(target: HTMLElement): boolean {
  const track = target.closest<HTMLElement>('[data-track]');
  return !track || track.dataset.cursor === target.dataset.index;
}

/** Two cards with the same offer are one to the viewer. Any other button is only itself. */
function offerOf(button: HTMLElement): unknown {
  const { itemId } = button.dataset;
  return itemId ? `${itemId} ${button.getAttribute('aria-label')}` : button;
}

export function createPayGuard(): PayGuard {
  let [jumpedAt, tappedAt, drawnAt] = [-Infinity, -Infinity, -Infinity];
  let drawn: HTMLElement | undefined;
  /** What the viewer last knew to have the focus. It outlasts a spinner that comes between that and the offer. */
  let lost: unknown;
  return {
    viewerMoved() {
      lost = undefined;
      jumpedAt = -Infinity;
    },
    viewerTapped() {
      tappedAt = performance.now();
    },
    watchChange(before) {
      // A track may fill the same element with another product.
      const itemBefore = before?.dataset.itemId;
      const offerBefore = before?.tagName === 'BUTTON' ? offerOf(before) : undefined;
      return (after) => {
        if (after === before && after?.dataset.itemId === itemBefore) return;
        lost ??= offerBefore;
        if (!after?.dataset.pays) return;
        const now = performance.now();
        if (lost ? lost !== offerOf(after) : now - tappedAt < TAPPING_MS) jumpedAt = now;
        lost = undefined;
      };
    },
    entered(target) {
      if (!target.dataset.pays || target === drawn) return;
      drawn = target;
      drawnAt = performance.now();
    },
    allows(target, pressedAt) {
      if (!target.dataset.pays) return true;
      const now = performance.now();
      const early = pressedAt < drawnAt && now - drawnAt < LONGEST_QUEUE_MS;
      return !early && now - jumpedAt > JUMP_GUARD_MS && hasTermsShown(target);
    },
  };
}
