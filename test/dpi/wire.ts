import { createHmac } from 'node:crypto';
import { createDpiClient } from '../../src/dpi/client.js';

const KEY = 'clé-secrète';
export const BUYER = { customerId: 'viewer', country: 'US' };
export const sign = (text) => createHmac('sha256', KEY).update(text).digest('base64');

export const ITEM = {
  Seq: 1,
  ItemID: 'coins',
  ItemTitle: 'Coins',
  ItemType: 1,
  Price: 0.99,
  CurrencyID: 'USD',
};
export const INVOICE = {
  Seq: 1,
  InvoiceID: 'DO1',
  ItemID: 'coins',
  ItemTitle: 'Coins',
  ItemType: 1,
  OrderTime: '20270110120000',
  Price: 0.99,
  OrderCurrencyID: 'USD',
  CancelStatus: false,
  AppliedStatus: false,
};

/** A signed page of either list. */
export function page(details, fields = {}) {
  const rows = [details ?? []].flat();
  const head = { CPStatus: '100000', CPResult: 'EOF', TotalCount: rows.length, ...fields };
  const signed = [head.CPStatus, head.CPResult, head.TotalCount, ...rows.map((row) => row?.ItemID)].join('');
  return { CheckValue: sign(signed), ItemDetails: details, InvoiceDetails: details, ...head };
}

/** A client whose DPI answers with the given replies in turn, or with what a function makes of the request. */
export function clientFor(replies, options = {}) {
  const requests = [];
  const transport = async (path, request) => {
    const reply = typeof replies === 'function' ? replies(request) : [replies].flat()[requests.length];
    requests.push({ path, ...request });
    return { body: typeof reply === 'string' ? reply : JSON.stringify(reply) };
  };
  return { requests, ...createDpiClient({ appId: '12345', securityKey: KEY, transport, ...options }) };
}
