import { expect, test } from 'vitest';
import { titlesOnSale } from '../../src/server/dynamic/titles.js';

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
