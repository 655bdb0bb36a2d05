import { openAccount } from './account/account.js';
import { createLoginClient, isWebAddress } from './account/login-client.js';
import type { Account, AccountOptions } from './account/types.js';
import { CheckoutError } from './base/error.js';
import { asText } from './base/fields.js';
import { createLoginStorage } from './tv/login-storage.js';

/** Set only by a preview, which puts the sandbox's login in the place of the seller's. */
declare const TIZEN_CHECKOUT_PREVIEW_ACCOUNT: ((options: AccountOptions) => AccountOptions) | undefined;

function expect(valid: unknown, option: string, expected: string): void {
  if (!valid) throw new CheckoutError('invalid-settings', `createAccount: ${option} must be ${expected}.`);
}

function checkOptions(options: AccountOptions): void {
  const { issuer, clientId, scope = '', audience = '', endpoints } = options || {};
  const address = 'an address that starts with https://';
  expect(typeof clientId === 'string' && asText(clientId), 'clientId', "the TV's client ID at your login");
  expect(typeof scope === 'string', 'scope', 'text, with a space between scopes');
  expect(typeof audience === 'string', 'audience', 'text');
  if (!endpoints) expect(isWebAddress(issuer), 'issuer', address);
  else {
    const { deviceAuthorization, token, revocation = token, userInfo = token } = endpoints;
    for (const [name, url] of Object.entries({ deviceAuthorization, token, revocation, userInfo })) {
      expect(isWebAddress(url), `endpoints.${name}`, address);
    }
  }
}

/**
 * The viewer's account with your own login, which they sign in to by typing a code on their phone. It reads the
 * sign-in that this TV has saved, and checks it with the login. Options that cannot work throw `invalid-settings`.
 *
 * @example
 * ```ts
 * const account = createAccount({ issuer: 'https://login.flix.example', clientId: 'tv' });
 * const checkout = createCheckout({ appId, serverUrl, account });
 * ```
 */
export function createAccount(options: AccountOptions): Account {
  checkOptions(options);
  const used =
    typeof TIZEN_CHECKOUT_PREVIEW_ACCOUNT === 'function' ? TIZEN_CHECKOUT_PREVIEW_ACCOUNT(options) : options;
  // One login's tokens are never sent to another.
  const key = `${used.clientId} ${(used.issuer || used.endpoints?.token || '').replace(/\/+$/, '')}`;
  return openAccount(key, createLoginClient(used), createLoginStorage(key));
}
