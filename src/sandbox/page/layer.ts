import { captureRemote, type Handler } from './remote.js';

/** Each is the way to put focus back in a layer. The last is on top. */
const refocusers: (() => void)[] = [];

interface Layer {
  root: HTMLElement;
  onKey: Handler;
  /** Focuses the layer's current control. */
  refocus(): void;
  /** Hears of focus that moves inside the layer. */
  onFocus(target: HTMLElement): void;
}

/** `document.activeElement` stops at a shadow root, and screens may be drawn inside one. */
export function focusedElement(): Element | null {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused;
}

/** Nothing can cover a modal dialog or a full-screen element from outside it. */
function topmostParent(): Element {
  const fullScreen = document.fullscreenElement;
  // These draw no children.
  if (fullScreen?.matches('video, iframe, canvas, object')) document.exitFullscreen();
  else if (fullScreen) return fullScreen;
  // After the body, which an app may scale or add to.
  return document.activeElement?.closest('dialog[open]') ?? document.documentElement;
}

/** Lays something over the app, which holds the remote and the focus until the returned function is called. */
export function openLayer({ root, onKey, refocus, onFocus }: Layer): () => void {
  const focusBefore = focusedElement();
  const onTop = (): boolean => refocusers[refocusers.length - 1] === refocus;

  /** A TV's own screens are outside the page, so the app neither sees their focus nor can take it. */
  function holdFocus(event: Event): void {
    if (!onTop()) return;
    event.stopImmediatePropagation();
    const target = event.target as HTMLElement;
    if (target instanceof Node && root.contains(target)) onFocus(target);
    else refocus();
  }

  const redraws = new MutationObserver(() => onTop() && !root.contains(document.activeElement) && refocus());
  const releaseRemote = captureRemote(onKey);
  refocusers.push(refocus);
  window.addEventListener('focusin', holdFocus, true);
  redraws.observe(root, { childList: true, subtree: true });
  topmostParent().append(root);
  refocus();

  return () => {
    releaseRemote();
    refocusers.splice(refocusers.indexOf(refocus), 1);
    window.removeEventListener('focusin', holdFocus, true);
    redraws.disconnect();
    root.remove();
    const below = refocusers[refocusers.length - 1];
    if (below) return below();
    if (focusBefore instanceof HTMLElement) focusBefore.focus();
    // What had focus may be gone or covered by now, and only the app knows what should have it next.
    window.dispatchEvent(new Event('focus'));
  };
}
