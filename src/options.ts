import type { Account } from './account/types.js';
import { CheckoutError } from './base/error.js';
import type { LedgerStore } from './checkout/engine/ports.js';
import type { OutsidePlan, ProductSettings } from './checkout/ledger/types.js';
import type { Cache } from './checkout/session/cache.js';
import type { Device } from './checkout/session/ports.js';
import type { Zone } from './dpi/types.js';

export interface CheckoutOptions {
  /** The application ID from Seller Office. */
  appId: string | number;
  /** The DPI security key. Leave it out when `serverUrl` is set. */
  securityKey?: string;
  /** The staging zone's key, where it has its own. */
  securityKeyDev?: string;
  /** What each product grants, by `ItemID`. */
  products?: Record<string, ProductSettings>;
  /** Replaces Samsung's address, in both zones. */
  dpiUrl?: string;
  /** The seller's server, which then holds the key and the ledger. */
  serverUrl?: string;
  /** The server for a TV in the staging zone, as a reviewer's may be. `serverUrl` unless set. */
  serverUrlDev?: string;
  /** `webapis` sends DPI calls through the TV's own billing API. */
  transport?: 'http' | 'webapis';
  /** Overrides the TV's server type, for DPI and the payment sheet alike. `DEV` is Samsung's staging zone. */
  zone?: Zone;
  /** `false` accepts lists whose check value does not match. */
  verifyCheckValues?: boolean;
  /** The seller's own user ID, in place of the SSO UID. A function returns nothing while signed out. */
  customerId?: string | (() => string | null | undefined);
  /** Opens the seller's own sign-in, and resolves when it closes. */
  signIn?: () => void | Promise<void>;
  /** The viewer's login token, for a server that checks JWTs. */
  getToken?: () => string | Promise<string>;
  /** Sign-in by code, from `createAccount`. It takes the place of `customerId`, `signIn` and `getToken`. */
  account?: Account;
  /**
   * The signed-in viewer's plans that somebody else bills. It is called at each sync and before each sheet.
   * Reject when you cannot tell: `[]` means that they have none.
   */
  outsidePlans?: () => OutsidePlan[] | Promise<OutsidePlan[]>;

  /** Replaces the global `fetch`. The sandbox has one that needs no server. */
  fetch?: typeof fetch;
  /** Replaces `Date.now` as the TV's clock. */
  now?: () => number;

  // Our own tests replace these three. They are left out of the published types, and may change.
  /** @internal */
  device?: Device;
  /** @internal */
  store?: LedgerStore;
  /** @internal */
  cache?: Cache;
}

function expect(valid: unknown, option: string, expected: string): void {
  if (!valid) throw new CheckoutError('invalid-settings', `createCheckout: ${option} must be ${expected}.`);
}

/** For callers without types. A wrong amount would otherwise be written into ledgers for good. */
export function checkOptions(options: CheckoutOptions): void {
  const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
  expect(/^[\w.-]{1,30}$/.test(`${options?.appId || ''}`), 'appId', 'the ID from Seller Office');
  expect(isText(options.serverUrl || options.securityKey), 'securityKey or serverUrl', 'set');
  expect(['http', 'webapis'].includes(options.transport || 'http'), 'transport', '"http" or "webapis"');
  expect(['PRD', 'DEV'].includes(options.zone || 'PRD'), 'zone', '"PRD" or "DEV"');
  const { account, outsidePlans, serverUrlDev } = options;
  expect(
    !serverUrlDev || (isText(serverUrlDev) && options.serverUrl),
    'serverUrlDev',
    'set beside serverUrl',
  );
  expect(!outsidePlans || typeof outsidePlans === 'function', 'outsidePlans', 'a function');
  expect(!account || typeof account.getState === 'function', 'account', 'what createAccount returns');
  for (const option of account ? (['customerId', 'getToken', 'signIn'] as const) : []) {
    expect(!options[option], option, 'left out when account is set');
  }
  for (const [id, product] of Object.entries(options.products || {})) {
    const { amount = 1, balance = id, entitlement = id, replaces = [] } = product || {};
    expect(Number.isSafeInteger(amount) && amount > 0, `products.${id}.amount`, 'a whole number above 0');
    const names = [balance].concat(entitlement);
    expect(names.length > 1 && names.every(isText), `products.${id}`, 'given names as text');
    const others = Array.isArray(replaces) && replaces.every((other) => isText(other) && other !== id);
    expect(others, `products.${id}.replaces`, "a list of other products' IDs");
  }
}
