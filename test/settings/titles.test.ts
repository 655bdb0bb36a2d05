import { expect, test } from 'vitest';
import { titlesOnSale } from '../../src/server/sources/samsung-checkout/dynamic/titles.js';
import { openCinema } from '../server/dynamic/cinema.js';

const prices = { de: { price: '3.49', currency: 'eur' } };

test("a title's texts stay plain for released TVs, and its languages travel beside them", async () => {
  const shown = {
    title: { de: 'Die Salzstraße', en: 'The Salt Road' },
    description: { de: 'Zwei Schwestern.' },
    hidden: true,
    open: 'https://example.com/watch',
    openLabel: 'Watch',
  };
  const titles = () => [
    { id: 'salt', ...shown, prices },
    { id: 'sun', title: 'Low Sun', description: 'A ferry.', image: 'sun.jpg', prices },
  ];
  const { products, problems } = await titlesOnSale('films', { titles }, 'DE');
  expect(problems).toEqual([]);
  expect(products).toMatchObject([
    { title: 'The Salt Road', description: 'Zwei Schwestern.', currency: 'EUR', presentation: shown },
    { title: 'Low Sun', description: 'A ferry.', image: 'sun.jpg' },
  ]);
  expect(products[1].presentation).toBeUndefined();
});

test('a title can be a bundle', async () => {
  const prices = { US: { price: '20', currency: 'USD' } };
  const titles = [{ id: 'box', title: { en: 'Box Set' }, entitlement: ['part_1', 'part_2'], prices }];
  const tv = await (await openCinema({ dynamicProducts: { vod: { titles } } })).launch();
  expect((await tv.buy('box')).status).toBe('delivered');
  expect(['part_1', 'part_2', 'box'].map(tv.has)).toEqual([true, true, false]);
  expect(tv.getState().products.find(({ id }) => id === 'box').presentation.title).toEqual({ en: 'Box Set' });
});
