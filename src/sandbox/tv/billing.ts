import type { DpiPath } from '../../dpi/types.js';
import type { Fields } from '../dpi/call.js';
import { callDpi } from '../dpi/gateway.js';
import type { SandboxState } from '../sandbox-state.js';
import { createBuyItem } from './buy-item.js';
import { webApiException } from './exception.js';
import type { MockBilling, Tail } from './mock-types.js';
import { readZone } from './read-order.js';

export function createBilling(state: SandboxState): MockBilling {
  /** DPI's refusals arrive in the success callback, as on a TV. */
  function send(path: DpiPath, fields: Fields, [serverType, onsuccess, onerror]: Tail): void {
    const notText = Object.keys(fields).find((name) => typeof fields[name] !== 'string');
    if (notText) throw webApiException('InvalidValuesError', `${notText} must be a string.`);
    callDpi(state, { path, zone: readZone(serverType), request: fields }).then(
      ({ body }) => onsuccess({ apiResult: body }),
      (error: Error) => onerror?.(webApiException('NetworkError', error.message)),
    );
  }

  return {
    buyItem: createBuyItem(state),
    getProductsList: (AppID, CountryCode, PageSize, PageNumber, CheckValue, ...tail) =>
      send('cont/list', { AppID, CountryCode, PageSize, PageNumber, CheckValue }, tail),
    getUserPurchaseList: (AppID, CustomID, CountryCode, PageNumber, CheckValue, ...tail) =>
      send('invoice/list', { AppID, CustomID, CountryCode, ItemType: '2', PageNumber, CheckValue }, tail),
    verifyInvoice: (AppID, CustomID, InvoiceID, CountryCode, ...tail) =>
      send('invoice/verify', { AppID, CustomID, InvoiceID, CountryCode }, tail),
    applyInvoice: (AppID, CustomID, InvoiceID, CountryCode, ...tail) =>
      send('invoice/apply', { AppID, CustomID, InvoiceID, CountryCode }, tail),
    cancelSubscription: (AppID, InvoiceID, CustomID, CountryCode, ...tail) =>
      send('subscription/cancel', { AppID, CustomID, InvoiceID, CountryCode }, tail),
  };
}
