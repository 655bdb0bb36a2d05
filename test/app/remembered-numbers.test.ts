import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { rememberNumbers } from '../../src/app/remembered-numbers.js';

const PRICE = { price: '9.99', currency: 'USD' };
const kept = (texts) => ({ speller: 'en-US Tizen 6.0', texts });

beforeEach(() => vi.stubGlobal('navigator', { userAgent: 'Tizen 6.0' }));
afterEach(() => vi.unstubAllGlobals());

function launchWith(saved) {
  const cache = new Map([['first-frame-numbers', saved]]);
  const { formatsFor, save } = rememberNumbers(cache);
  return { formats: formatsFor('en-US'), save, saved: () => cache.get('first-frame-numbers') };
}

test('a kept spelling serves the first frame alone, and is not handed on', () => {
  const { formats, save, saved } = launchWith(kept({ '9.99 USD': 'USD9.99', '4.99 USD': '$4.99' }));
  expect([formats.price(PRICE), formats.number(1200)]).toEqual(['USD9.99', '1,200']);
  save();
  expect(formats.price(PRICE)).toBe('$9.99');
  expect(saved()).toEqual(kept({ '9.99 USD': '$9.99', 1200: '1,200' }));
});

test('a price that has changed is never shown as it was', () => {
  const { formats } = launchWith(kept({ '9.99 USD': '$9.99' }));
  expect(formats.price({ ...PRICE, price: '10.99' })).toBe('$10.99');
  expect(formats.price({ ...PRICE, currency: 'EUR' })).toBe('€9.99');
});

test.each([
  ['from other firmware', { speller: 'en-US Tizen 5.5', texts: { '9.99 USD': 'USD9.99' } }],
  ['that is not text', kept({ '9.99 USD': 5 })],
  ['with no texts', kept(null)],
  ['that is not an object', 'damaged'],
])('a record %s is not used', (_what, saved) => {
  expect(launchWith(saved).formats.price(PRICE)).toBe('$9.99');
});
