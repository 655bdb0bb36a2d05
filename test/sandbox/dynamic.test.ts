import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { buyItem, setup, sign } from './setup.js';

const catalog = [
  { id: 'titles', title: 'Titles', type: 'dynamic', price: '1' },
  { id: 'coins_100', title: 'Coins', type: 'consumable', price: '0.99' },
];
const FILM = {
  OrderItemID: 'titles',
  OrderTitle: 'A Film',
  OrderTotal: '3.50',
  DynmcProductID: 'film-7',
  DynmcProductInfo: 'rent',
};
const buy = (sandbox, change = {}) =>
  new Promise((resolve, reject) => buyItem(sandbox, { ...FILM, ...change }, 'PRD', resolve, reject));

test("asks the seller over HTTP with the guide's body, then charges the order's price", async () => {
  const asked = [];
  const server = createServer(async (request, response) => {
    asked.push(await json(request));
    response.end('{"status":"100000","result":"Success"}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const payment = vi.fn(async () => 'pay');
  const verifyProduct = `http://127.0.0.1:${server.address().port}/cp/verify`;
  const { sandbox, row } = setup({ catalog, verifyProduct, screens: { payment } });

  expect((await buy(sandbox)).payResult).toBe('SUCCESS');
  expect(payment).toHaveBeenCalledWith(expect.objectContaining({ title: 'A Film', price: '3.50' }));
  expect(asked).toEqual([
    {
      countryCode: 'US',
      orderTime: '20260131120000',
      checkValue: sign('123film-7titles3.50USD'),
      productDetail: {
        appId: '123',
        productId: 'titles',
        ProductTitle: 'A Film',
        productPrice: '3.50',
        productCurrencyCode: 'USD',
        orderCustomId: 'viewer-1',
        dynmcProductID: 'film-7',
        dynmcProductInfo: 'rent',
      },
    },
  ]);
  expect(await row()).toMatchObject({ ItemID: 'titles', Price: 3.5, ItemType: 5 });
  expect((await buy(sandbox)).payResult).toBe('SUCCESS');
});

test.each([
  ['refuses', async () => ({ status: '400001', result: 'Wrong price' })],
  ['answers nothing', async () => null],
  ['is down', () => Promise.reject(new Error('down'))],
])('nothing is charged when the seller %s', async (_name, verifyProduct) => {
  const { sandbox } = setup({ catalog, verifyProduct });
  expect((await buy(sandbox)).payResult).toBe('FAILED');
  expect(sandbox.invoices()).toEqual([]);
  expect(sandbox.log[0]).toMatchObject({ name: 'cp/verify', ok: false });
});

test.each([
  [{ DynmcProductID: undefined }, /DynmcProductID is missing/],
  [{ DynmcShareCategory: 'x'.repeat(21) }, /longer than 20/],
  [{ OrderCurrencyID: 'EUR' }, /USD/],
  [{ OrderTotal: '3,50' }, /digits and a full stop/],
  [{ OrderItemID: 'coins_100', OrderTotal: '0.99' }, /for dynamic products/],
])('refuses %j', async (change, message) => {
  await expect(buy(setup({ catalog }).sandbox, change)).rejects.toThrow(message);
});

test('pay makes a dynamic invoice, which echoes its ID only where assumed', async () => {
  const { sandbox, row } = setup({ catalog });
  sandbox.pay('titles', undefined, { price: '2.25', dynamicProductId: 'film-7' });
  expect(await row()).not.toHaveProperty('DynmcProductID');
  sandbox.setAssumptions({ echoDynamicProductId: true, dynamicItemType: 1 });
  expect(await row()).toMatchObject({ Price: 2.25, DynmcProductID: 'film-7', ItemType: 1 });
  expect(() => sandbox.pay('coins_100', undefined, { dynamicProductId: 'film-7' })).toThrow(/not dynamic/);
  expect(() => sandbox.pay('titles', undefined, { price: 2 })).toThrow(/decimal string/);
});
