import { expect, test } from 'vitest';
import { productInLink } from '../../src/app/place.js';

test.each([
  ['film_1', 'film_1'],
  ['product=film_1', 'film_1'],
  ['from=banner&product=a%26b', 'a&b'],
  ['product%3Dfilm_1', 'film_1'],
  ['{"product":"film_1"}', 'film_1'],
  ['%7B%22product%22%3A%22film_1%22%7D', 'film_1'],
  ['100%', '100%'],
  ['{"product":7}', undefined],
  ['{broken', undefined],
  ['', undefined],
])('the link %j names %j', (link, id) => {
  expect(productInLink(link)).toBe(id);
});
