// `tizen-checkout/settings`. The Vite plugin replaces this module, so the file itself only gives the types.
import type { AccountOptions } from '../account/types.js';
import type { CheckoutOptions } from '../options.js';
import type { ScreensOptions } from '../ui/types.js';

function needsPlugin(): never {
  throw new Error(
    "tizen-checkout/settings is filled in by a Vite plugin. Add tizenCheckout() from 'tizen-checkout/vite' to vite.config.",
  );
}

/** For `createCheckout`: the app ID and products from checkout.config.json, with the key from `.env` or the server's address. */
export const checkoutOptions: CheckoutOptions = needsPlugin();

/** For `createAccount`: the setting `signIn`. Without that setting it is undefined, which `createAccount` refuses. */
export const accountOptions: AccountOptions = needsPlugin();

/** For `createScreens`: the name, logo, colour, terms and the rest, from checkout.config.json. */
export const screenOptions: ScreensOptions = needsPlugin();
