import { CheckoutError, describe } from '../base/error.js';
import { asFields, asText } from '../base/fields.js';
import type { Viewer } from '../checkout/engine/ports.js';
import { isPlaceholderId } from '../checkout/ledger/customer-id.js';
import type { ViewerReading } from '../checkout/session/ports.js';
import type { Zone } from '../dpi/types.js';
import { missingApi, requireApi, samsungCodeOf } from './webapis.js';

export type CustomerIdSource = string | (() => string | null | undefined);

const SERVICE_COUNTRY_KEY = 1;
const OPERATING_SERVER = 0;

function signInFailed(what: string, cause: unknown): CheckoutError {
  const details = { retryable: true, samsungCode: samsungCodeOf(cause), cause };
  return new CheckoutError('sign-in-failed', `${what}: ${describe(cause)}`, details);
}

function ssoUid(): string | undefined {
  const sso = requireApi('sso');
  try {
    return sso.getLoginUid();
  } catch (cause) {
    const name = asFields(cause)?.name;
    // This is how it says that nobody is signed in.
    if (name === 'InvalidStateError') return undefined;
    throw name === 'SecurityError'
      ? missingApi('sso', cause)
      : signInFailed('The TV cannot say who is signed in', cause);
  }
}

function readPlace(zone?: Zone): Viewer {
  const info = requireApi('productinfo');
  try {
    const key = info.ProductInfoConfigKey?.CONFIG_KEY_SERVICE_COUNTRY ?? SERVICE_COUNTRY_KEY;
    return {
      country: (asText(info.getSystemConfig(key)) || '').trim().toUpperCase(),
      zone: zone || (Number(info.getSmartTVServerType()) === OPERATING_SERVER ? 'PRD' : 'DEV'),
    };
  } catch (cause) {
    throw missingApi('productinfo', cause);
  }
}

function asCustomerId(value: unknown): string | undefined {
  const id = asText(value);
  return id && !isPlaceholderId(id) ? id : undefined;
}

/** Whatever goes wrong, it is nobody: an ID that cannot be read is no reason to answer for the last user. */
export function readOwnCustomer(source: CustomerIdSource): Pick<ViewerReading, 'customerId' | 'problem'> {
  const problem = (what: string, cause?: unknown): CheckoutError =>
    new CheckoutError('invalid-settings', `Nobody counts as signed in, since customerId ${what}`, { cause });
  try {
    const value: unknown = typeof source === 'function' ? source() : source;
    const customerId = asCustomerId(value);
    if (customerId || !value) return { customerId };
    const given = typeof value === 'string' ? `"${value}"` : 'no text (a promise or an object, perhaps)';
    return { problem: problem(`gave ${given}. Give the user's ID, or nothing while signed out.`) };
  } catch (cause) {
    return { problem: problem(`threw: ${describe(cause)}`, cause) };
  }
}

export function readViewer(source?: CustomerIdSource, zone?: Zone): ViewerReading {
  const viewer = readPlace(zone);
  requireApi('billing');
  if (!viewer.country) {
    throw new CheckoutError('unsupported-country', 'The TV has no service country. Finish its set-up.');
  }
  return {
    ...viewer,
    ...(source === undefined ? { customerId: asCustomerId(ssoUid()) } : readOwnCustomer(source)),
  };
}

/** Resolves when Samsung's page is shown, which is before anybody has signed in on it. */
export function showSignIn(appId: string): Promise<CheckoutError | undefined> {
  return new Promise<undefined>((resolve, reject) => {
    requireApi('sso').showAccountView(appId, () => resolve(undefined), reject);
  }).catch((cause) => (cause instanceof CheckoutError ? cause : signInFailed('Sign-in did not open', cause)));
}
