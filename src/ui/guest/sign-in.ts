import type { Checkout } from '../../index.js';
import type { Overlay } from './overlay.js';

/** Samsung's page is up within this time, and covers the screens by itself. */
const STEP_ASIDE_MS = 300;

/**
 * Signs in from the screens. The seller's own sign-in is a part of their app, which lies under the overlay, so it
 * gets the keys and the page until it closes.
 */
export async function signInUnder(overlay: Overlay, checkout: Checkout): Promise<void> {
  overlay.releaseKeys();
  const timer = setTimeout(overlay.hide, STEP_ASIDE_MS);
  let unsubscribe = (): void => {};
  try {
    const closed = checkout.signIn();
    // `signIn` also waits for a sync, which a poor network makes long.
    const answered = new Promise<void>((resolve) => {
      unsubscribe = checkout.subscribe(({ signedIn, signInError }) => (signedIn || signInError) && resolve());
    });
    await Promise.race([closed, answered]);
  } finally {
    unsubscribe();
    clearTimeout(timer);
    overlay.takeKeys();
    overlay.show();
  }
}
