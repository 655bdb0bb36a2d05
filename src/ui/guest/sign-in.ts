import type { Checkout, CheckoutState } from '../../index.js';
import type { Overlay } from './overlay.js';

/** Samsung's page is up within this time, and covers the screens by itself. */
const STEP_ASIDE_MS = 300;

/**
 * Signs in from the screens. The seller's own sign-in is a part of their app, which lies under the overlay, so it
 * gets the keys and the page until it closes.
 */
export async function signInUnder(overlay: Overlay, checkout: Checkout): Promise<CheckoutState> {
  overlay.releaseKeys();
  const timer = setTimeout(overlay.hide, STEP_ASIDE_MS);
  try {
    return await checkout.signIn();
  } finally {
    clearTimeout(timer);
    overlay.takeKeys();
    overlay.show();
  }
}
