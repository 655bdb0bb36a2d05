import type { Webapis } from 'tizen-tv-webapis';
import { CheckoutError } from '../base/error.js';
import { asFields, asText } from '../base/fields.js';

/** Read on each use: a browser has none, an emulator lacks parts, and a mock may come late. */
export function findWebapis(): Partial<Webapis> | undefined {
  return typeof webapis === 'undefined' ? undefined : webapis;
}

const MISSING = { productinfo: 'webapis-missing', billing: 'billing-missing', sso: 'sso-missing' } as const;

export function missingApi(name: keyof typeof MISSING, cause?: unknown): CheckoutError {
  return new CheckoutError(
    findWebapis() ? MISSING[name] : 'webapis-missing',
    `webapis.${name} is not available. It needs a Samsung TV, webapis.js, and its privilege in config.xml.`,
    { cause },
  );
}

export function requireApi<Name extends keyof typeof MISSING>(name: Name): Webapis[Name] {
  const api = findWebapis()?.[name];
  if (!api) throw missingApi(name);
  return api as Webapis[Name];
}

export function samsungCodeOf(error: unknown): string | undefined {
  const fields = asFields(error);
  return asText(fields?.code || fields?.name);
}
