import { useSyncExternalStore } from 'react';
import { createCheckout } from 'tizen-checkout';
import { checkoutOptions, screenOptions } from 'tizen-checkout/settings';
import { createScreens } from 'tizen-checkout/ui';

const checkout = createCheckout(checkoutOptions);
export const screens = createScreens(checkout, screenOptions);
// In idle moments, so that the first paywall opens at once.
screens.prepare();

/** Undefined until it is known. It also changes on a refund, an expiry or a purchase on another TV. */
export function usePremium(): boolean | undefined {
  return useSyncExternalStore(checkout.subscribe, () => checkout.has('premium'));
}
