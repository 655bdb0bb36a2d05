import { asFields } from '../base/fields.js';
import { MAX_REPLY_BYTES, tooLarge, unreachable } from '../base/http.js';
import { withTimeout } from '../base/timeout.js';
import type { DpiPath, Transport, Zone } from '../dpi/types.js';
import { requireApi, samsungCodeOf } from './webapis.js';

/** Each call's method, and the fields that it takes between the app ID and the zone, in its own order. */
const METHODS = {
  'cont/list': ['getProductsList', 'CountryCode', 'PageSize', 'PageNumber', 'CheckValue'],
  'invoice/list': ['getUserPurchaseList', 'CustomID', 'CountryCode', 'PageNumber', 'CheckValue'],
  'invoice/verify': ['verifyInvoice', 'CustomID', 'InvoiceID', 'CountryCode'],
  'invoice/apply': ['applyInvoice', 'CustomID', 'InvoiceID', 'CountryCode'],
  'subscription/cancel': ['cancelSubscription', 'InvoiceID', 'CustomID', 'CountryCode'],
} as const satisfies Record<DpiPath, readonly string[]>;

/** Sends DPI calls through `webapis.billing`. */
export function billingTransport(zone: Zone): Transport {
  return async (path, request) => {
    const billing = requireApi('billing');
    const [method, ...fields] = METHODS[path];
    const values = ['AppID', ...fields].map((field) => `${request[field]}`);
    const answer = new Promise((resolve, reject) => {
      Reflect.apply(billing[method], billing, [...values, zone, resolve, reject]);
    }).catch((cause) => {
      throw unreachable(path, cause, samsungCodeOf(cause));
    });
    const result = asFields(await withTimeout(path, answer))?.apiResult;
    const body = typeof result === 'string' ? result : JSON.stringify(result || null);
    if (body.length > MAX_REPLY_BYTES) throw tooLarge(path);
    return { body };
  };
}
