import type { Checkout } from '../index.js';
import { focus, isFocusElsewhere } from '../ui/remote/focus.js';
import { createListeners } from '../ui/remote/listeners.js';
import { awaitsProducts } from '../ui/screens/Store.js';
import type { Text } from '../ui/text/text.js';

/** A longer wait is explained in words, which the page's own loading screen does not have. */
const WORDLESS_MS = 1000;

/** Leaves the build's loading screen up, and calls `draw` once there is something to draw or a key to answer. */
export function afterLoadingScreen(
  root: HTMLElement,
  checkout: Checkout,
  text: Text,
  draw: () => void,
): void {
  if (!awaitsProducts(checkout.getState())) {
    draw();
    return;
  }
  const listeners = createListeners();
  const timer = setTimeout(end, WORDLESS_MS);
  let ended = false;
  function end(): void {
    if (ended) return;
    ended = true;
    clearTimeout(timer);
    listeners.removeAll();
    unsubscribe();
    draw();
  }
  // Not inside the checkout's own call to its listeners.
  const unsubscribe = checkout.subscribe((state) => awaitsProducts(state) || Promise.resolve().then(end));
  listeners.add(window, 'keydown', end, true);
  if (!isFocusElsewhere(root)) focus(root.querySelector<HTMLElement>('[autofocus]'));
  // An engine's first formatter is slow to make, and there is nothing else to do until DPI answers.
  text.roundedPrice(0, 'USD');
}
