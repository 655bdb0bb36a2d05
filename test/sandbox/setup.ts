import { createHmac } from 'node:crypto';
import { createSandbox, type SandboxOptions } from '../../src/sandbox/index.js';

export const DAY = 86_400_000;
export const DPI = 'https://dpi.invalid/openapi';
export const VIEWER = { AppID: '123', CustomID: 'viewer-1', CountryCode: 'US' };

export const sign = (text: string, key = 'key') => createHmac('sha256', key).update(text).digest('base64');

export const productsRequest = (CountryCode = 'US', key = 'key') => ({
  AppID: '123',
  CountryCode,
  CheckValue: sign(`123${CountryCode}`, key),
});

export const COINS = {
  OrderItemID: 'coins_100',
  OrderTitle: '100 Coins',
  OrderTotal: '0.99',
  OrderCurrencyID: 'USD',
  OrderCustomID: 'viewer-1',
  OrderID: 'order-1',
};

export function buyItem(sandbox, change, zone, ...callbacks) {
  sandbox.webapis.billing.buyItem('123', zone, JSON.stringify({ ...COINS, ...change }), ...callbacks);
}

/** A sandbox whose clock stands at noon on 31 January 2026, and a bare client for it. */
export function setup(options: SandboxOptions = {}) {
  const now = () => Date.UTC(2026, 0, 31, 12);
  const sandbox = createSandbox({ appId: 123, securityKey: 'key', now, ...options });

  async function post(path: string, fields: object, base = DPI) {
    const headers = { 'Content-Type': 'application/json' };
    const reply = await sandbox.fetch(`${base}/${path}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(fields),
    });
    return reply.json();
  }

  function history({ CustomID = 'viewer-1', ItemType = '2', PageNumber = 1, base = DPI, key = 'key' } = {}) {
    const CheckValue = sign(`123${CustomID}US${ItemType}${PageNumber}`, key);
    return post('invoice/list', { ...VIEWER, CustomID, ItemType, PageNumber, CheckValue }, base);
  }

  return {
    sandbox,
    post,
    history,
    act: (path: string, InvoiceID: string) => post(path, { ...VIEWER, InvoiceID }),
    row: async (index = 0) => (await history()).InvoiceDetails[index],
  };
}
