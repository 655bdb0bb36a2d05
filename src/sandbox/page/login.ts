import type { AccountOptions } from '../../account/types.js';
import type { Sandbox } from '../types.js';
import type { PageSandbox, SignInSwitch } from './types.js';

/** Among the library's keys, which Reset clears. */
const SWITCH_KEY = 'tizen-checkout:preview-sign-in';

declare global {
  interface Window {
    /** `createAccount` passes its options through this function, where there is one. */
    TIZEN_CHECKOUT_PREVIEW_ACCOUNT?(options: AccountOptions): AccountOptions;
  }
}

/** Sends every account in this page to the sandbox's login, whatever login it names. */
export function replaceLogin(sandbox: PageSandbox): void {
  window.TIZEN_CHECKOUT_PREVIEW_ACCOUNT = (options) => {
    sandbox.app.usesLogin = true;
    return { ...options, issuer: sandbox.login.issuer, endpoints: undefined, fetch: sandbox.fetch };
  };
}

/** Lets a store that has no `signIn` setting be tried with one. Call before the store starts. */
export function installSignInSwitch(
  { login }: Sandbox,
  settings: { signIn?: AccountOptions },
  storage: Storage,
): SignInSwitch {
  const on = storage.getItem(SWITCH_KEY) === 'on';
  if (on) settings.signIn = { issuer: login.issuer, clientId: 'tv' };
  return {
    on,
    turn(next): void {
      storage.setItem(SWITCH_KEY, next ? 'on' : 'off');
      location.reload();
    },
  };
}
