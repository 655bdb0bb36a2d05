import { CheckoutError, describe } from '../base/error.js';
import { asFields, asText } from '../base/fields.js';
import type { Viewer } from '../checkout/engine/ports.js';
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

export function readViewer(source?: CustomerIdSource, zone?: Zone): Viewer {
  const viewer = readPlace(zone);
  requireApi('billing');
  if (!viewer.country) {
    throw new CheckoutError('unsupported-country', 'The TV has no service country. Finish its set-up.');
  }
  const read = source ?? ssoUid;
  viewer.customerId = asText(typeof read === 'function' ? read() : read);
  return viewer;
}

/** Resolves when Samsung's page is shown, which is before anybody has signed in on it. */
export function showSignIn(appId: string): Promise<CheckoutError | undefined> {
  return new Promise<undefined>((resolve, reject) => {
    requireApi('sso').showAccountView(appId, () => resolve(undefined), reject);
  }).catch((cause) => (cause instanceof CheckoutError ? cause : signInFailed('Sign-in did not open', cause)));
}
