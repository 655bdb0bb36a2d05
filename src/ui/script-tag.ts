// The global `TizenCheckoutUI`. A language's script adds itself to `languages`, so a page need not pass it.
import type { Checkout } from '../index.js';
import * as ui from './index.js';

export const languages: ui.Language[] = [];
/** `tizen-checkout-ui.all.js` fills it. */
export const languagesOnDemand: ui.LanguageOnDemand[] = [];

function withLoadedLanguages<Options extends ui.WordingOptions>(options?: Options): ui.WordingOptions {
  return {
    ...options,
    languages: [...(options?.languages || []), ...languages],
    languagesOnDemand: [...(options?.languagesOnDemand || []), ...languagesOnDemand],
  };
}

export function createScreens(checkout: Checkout, options?: ui.ScreensOptions): ui.Screens {
  return ui.createScreens(checkout, withLoadedLanguages(options));
}

export function createWording(checkout: Checkout, options?: ui.WordingOptions): ui.Wording {
  return ui.createWording(checkout, withLoadedLanguages(options));
}
