import { press } from './dom.js';
import { captureRemote, type Handler } from './remote.js';

interface Layer {
  root: HTMLElement;
  onKey: Handler;
  /** Focuses the layer's current control. */
  refocus(): void;
  /** Hears of focus that moves inside the layer. */
  onFocus(target: HTMLElement): void;
}

/** The last is on top. */
const layers: Layer[] = [];
const topLayer = (): Layer | undefined => layers[layers.length - 1];

/** Enough to be seen and used where a content policy lets no style sheet in. */
const PLAIN_LOOK = `position: fixed; top: 0; right: 0; bottom: 0; left: 0; z-index: 2147483647; overflow: auto;
  padding: 2em; background: #fff; color: #000; zoom: 2`;

/** `document.activeElement` stops at a shadow root, and screens may be drawn inside one. */
export function focusedElement(page: Document = document): Element | null {
  let focused = page.activeElement;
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

/** A TV's own screens are outside the page, so the app neither sees their focus nor can take it. */
function holdFocus(event: Event): void {
  const layer = topLayer();
  if (!layer) return;
  const target = event.target as HTMLElement;
  if (!(target instanceof Node)) {
    // The window's own blur, as when a player in an iframe takes the focus.
    setTimeout(() => document.activeElement?.matches('iframe') && topLayer()?.refocus());
    return;
  }
  event.stopImmediatePropagation();
  if (event.type !== 'focusin') return;
  if (layer.root.contains(target)) layer.onFocus(target);
  else layer.refocus();
}

/** A focus trap cancels every click outside itself, so a layer's clicks are taken before the app hears them. */
function takePointer(event: Event): void {
  const { target } = event;
  if (!(target instanceof Element) || !topLayer()?.root.contains(target)) return;
  event.stopImmediatePropagation();
  // The second half of a double click on the app's Buy must not land on Pay.
  const doubled = (event as MouseEvent).detail > 1 && target.closest('[data-sandbox-sheet]');
  if (event.type === 'click' && !doubled) press(target.closest('button'));
  // A click on the layer's background would leave nothing focused.
  if (event.type === 'mousedown' && !target.closest('button, select, summary')) event.preventDefault();
}

/** Call before the app starts: the first listener wins. */
export function watchFocusAndPointer(): void {
  for (const type of ['focus', 'focusin', 'focusout', 'blur']) window.addEventListener(type, holdFocus, true);
  for (const type of ['pointerdown', 'pointerup', 'mousedown', 'mouseup', 'touchstart', 'click']) {
    document.addEventListener(type, takePointer, true);
  }
}

/** Lays something over the app, which holds the remote and the focus until the returned function is called. */
export function openLayer(layer: Layer): () => void {
  const { root, onKey, refocus } = layer;
  const focusBefore = focusedElement();
  const redraws = new MutationObserver(
    () => topLayer() === layer && !root.contains(document.activeElement) && refocus(),
  );
  const releaseRemote = captureRemote(onKey);
  layers.push(layer);
  redraws.observe(root, { childList: true, subtree: true });
  root.setAttribute('data-sandbox-layer', '');
  topmostParent().append(root);
  if (getComputedStyle(root).position !== 'fixed') root.style.cssText = PLAIN_LOOK;
  refocus();

  return () => {
    releaseRemote();
    redraws.disconnect();
    // While it is still on top, so that the app does not hear its focus leave.
    root.remove();
    layers.splice(layers.indexOf(layer), 1);
    const below = topLayer();
    if (below) return below.refocus();
    if (focusBefore instanceof HTMLElement) focusBefore.focus();
    // What had focus may be gone or covered by now, and only the app knows what should have it next.
    window.dispatchEvent(new Event('focus'));
  };
}
