import type { Viewer } from '../checkout/engine/ports.js';
import { CheckoutError } from '../dpi/error.js';
import { asFields, asText } from '../dpi/fields.js';
import { missingApi, requireApi } from './webapis.js';

export type CustomerIdSource = string | (() => string | null | undefined);

const SERVICE_COUNTRY_KEY = 1;
const OPERATING_SERVER = 0;

function ssoUid(): string | undefined {
  const sso = requireApi('sso');
  try {
    return sso.getLoginUid();
  } catch (cause) {
    if (asFields(cause)?.name === 'SecurityError') throw missingApi('sso', cause);
    // It throws when nobody is signed in.
    return undefined;
  }
}

function readPlace(): Viewer {
  const info = requireApi('productinfo');
  try {
    const key = info.ProductInfoConfigKey?.CONFIG_KEY_SERVICE_COUNTRY ?? SERVICE_COUNTRY_KEY;
    return {
      country: (asText(info.getSystemConfig(key)) || '').trim().toUpperCase(),
      zone: Number(info.getSmartTVServerType()) === OPERATING_SERVER ? 'PRD' : 'DEV',
    };
  } catch (cause) {
    throw missingApi('productinfo', cause);
  }
}

export function readViewer(source?: CustomerIdSource): Viewer {
  const viewer = readPlace();
  requireApi('billing');
  if (!viewer.country) {
    throw new CheckoutError('unsupported-country', 'The TV has no service country. Finish its set-up.');
  }
  const read = source ?? ssoUid;
  viewer.customerId = asText(typeof read === 'function' ? read() : read);
  return viewer;
}

/** Resolves when Samsung's sign-in closes, however that went: who is there is read afterwards. */
export function showSignIn(appId: string): Promise<void> {
  return new Promise((resolve) => {
    const closed = (): void => resolve();
    try {
      requireApi('sso').showAccountView(appId, closed, closed);
    } catch {
      closed();
    }
  });
}
