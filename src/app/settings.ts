import type { AccountOptions } from '../account/types.js';
import type { CheckoutOptions } from '../options.js';
import type { PictureCopies, ScreensOptions } from '../ui/types.js';

/** What `settings.js`, the small script beside the app bundle, tells the app. */
export interface AppSettings
  extends Omit<ScreensOptions, 'languages' | 'languagesOnDemand' | 'language' | 'onEvent' | 'onOpen'> {
  name: NonNullable<ScreensOptions['name']>;
  /** By a product's `image`. */
  pictures?: Record<string, PictureCopies>;
  /** `#rrggbb`. */
  accent: string;
  /** The app runs on the sandbox, and says so. */
  demo: boolean;
  /** Sign-in by code, with the seller's own login. */
  signIn?: Omit<AccountOptions, 'fetch'>;
  checkout: Pick<
    CheckoutOptions,
    | 'appId'
    | 'securityKey'
    | 'securityKeyDev'
    | 'products'
    | 'dpiUrl'
    | 'serverUrl'
    | 'serverUrlDev'
    | 'zone'
    | 'transport'
    | 'verifyCheckValues'
  >;
}

declare global {
  interface Window {
    CHECKOUT_SETTINGS?: AppSettings;
    /** Set by the seller's `accountScript`, which replaces Samsung's sign-in with the seller's own. */
    CHECKOUT_ACCOUNT?: Pick<CheckoutOptions, 'customerId' | 'signIn' | 'getToken' | 'outsidePlans'>;
    /** Set by `sandbox.js`. Options here win over the settings, and are read only when `demo` is true. */
    CHECKOUT_SANDBOX?: { options: Partial<CheckoutOptions> };
  }
}
