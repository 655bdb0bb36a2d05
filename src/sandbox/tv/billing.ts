import type { DpiPath } from '../../dpi/types.js';
import type { Fields } from '../dpi/call.js';
import { callDpi } from '../dpi/gateway.js';
import type { World } from '../world.js';
import { type BuyItem, createBuyItem } from './buy-item.js';
import { type OnError, webApiException } from './exception.js';
import { readZone } from './read-order.js';

/** How each of billing's DPI calls ends. */
type Tail = [serverType: string, onsuccess: (data: { apiResult: string }) => void, onerror?: OnError];

export interface MockBilling {
  buyItem: BuyItem;
  getProductsList(
    app: string,
    country: string,
    size: string,
    page: string,
    check: string,
    ...tail: Tail
  ): void;
  getUserPurchaseList(
    app: string,
    customer: string,
    country: string,
    page: string,
    check: string,
    ...tail: Tail
  ): void;
  verifyInvoice(app: string, customer: string, invoice: string, country: string, ...tail: Tail): void;
  applyInvoice(app: string, customer: string, invoice: string, country: string, ...tail: Tail): void;
  cancelSubscription(app: string, invoice: string, customer: string, country: string, ...tail: Tail): void;
}

export function createBilling(world: World): MockBilling {
  /** DPI's refusals arrive in the success callback, as on a TV. */
  function send(path: DpiPath, fields: Fields, [serverType, onsuccess, onerror]: Tail): void {
    const notText = Object.keys(fields).find((name) => typeof fields[name] !== 'string');
    if (notText) throw webApiException('InvalidValuesError', `${notText} must be a string.`);
    callDpi(world, { path, zone: readZone(serverType), request: fields }).then(
      ({ body }) => onsuccess({ apiResult: body }),
      (error: Error) => onerror?.(webApiException('NetworkError', error.message)),
    );
  }

  return {
    buyItem: createBuyItem(world),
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
