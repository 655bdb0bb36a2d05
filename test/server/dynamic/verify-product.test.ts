import { createHmac } from 'node:crypto';
import { expect, test } from 'vitest';
import { openCinema } from './cinema.js';

function request({ appId, securityKey }, { countryCode = 'US', key = securityKey, ...changes } = {}) {
  const detail = {
    appId,
    dynmcProductID: 'dune_rent',
    productId: 'vod',
    productPrice: '3.90',
    productCurrencyCode: 'USD',
    ...changes,
  };
  const checkValue = createHmac('sha256', key).update(Object.values(detail).join('')).digest('base64');
  return { countryCode, orderTime: '20270110120000', checkValue, productDetail: detail };
}

test.each([
  {},
  { productPrice: '3.9' },
  { productPrice: 3.9 },
  { countryCode: 'DE', productPrice: '3.49', productCurrencyCode: 'EUR' },
])('agrees to %j', async (changes) => {
  const cinema = await openCinema();
  expect(await cinema.verify(request(cinema.sandbox, changes))).toEqual({
    status: '100000',
    result: 'Success',
  });
});

test.each([
  [{ key: 'another key' }, '900002'],
  [{ key: 'another key', dynmcProductID: 'nothing' }, '900002'],
  [{ appId: '999' }, '400111'],
  [{ productId: 'coins' }, '900003'],
  [{ productId: 'constructor' }, '900003'],
  [{ dynmcProductID: 'nothing' }, '900003'],
  [{ countryCode: 'FR' }, '900003'],
  [{ dynmcProductID: 'dune_buy' }, '900004'],
  [{ productPrice: '39.0' }, '900004'],
  [{ productPrice: '3,90' }, '900004'],
  [{ productCurrencyCode: 'EUR' }, '900004'],
  [{ countryCode: 'DE' }, '900004'],
])('refuses %j with %s', async (changes, status) => {
  const cinema = await openCinema();
  expect(await cinema.verify(request(cinema.sandbox, changes))).toEqual({
    status,
    result: expect.stringMatching(/^.{1,100}$/),
  });
});

test.each(['', '<html>', '{"productDetail":null}', 'x'.repeat(70_000)])(
  'answers a body that it cannot read in the documented form',
  async (body) => {
    expect(await (await openCinema()).verify(body)).toMatchObject({ status: '900001' });
  },
);

test("refuses while the seller's lookup is down", async () => {
  const cinema = await openCinema({
    dynamicProducts: { vod: { titles: () => Promise.reject(new Error('down')) } },
  });
  expect(await cinema.verify(request(cinema.sandbox))).toMatchObject({ status: '900005' });
});
