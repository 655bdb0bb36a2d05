import { afterEach, expect, test, vi } from 'vitest';

async function inLocale(language: string) {
  vi.resetModules();
  vi.stubGlobal('navigator', { language });
  return {
    ...(await import('../../src/app/text/format.js')),
    ...(await import('../../src/app/text/offer.js')),
  };
}

afterEach(() => vi.unstubAllGlobals());

test.each([
  ['en-US', '1234.5', 'USD', '$1,234.50'],
  ['de_DE.UTF-8', '1234.5', 'EUR', '1.234,50 €'],
  ['ko-KR', '12000.00', 'KRW', '₩12,000'],
  ['es-CL', '4990', 'CLP', '$4.990'],
  ['en-US', '1.5', 'JOD', 'JOD 1.500'],
  ['en-US', '0.995', 'USD', '$0.995'],
  ['ko-KR', '10.5', 'KRW', '₩10.5'],
  ['not a locale', '2', 'USD', '$2.00'],
  ['en-US', '2.5', '??', '2.5 ??'],
])('in %s, %s %s reads %s', async (locale, price, currency, text) => {
  const { formatPrice } = await inLocale(locale);
  expect(formatPrice({ price, currency }).replace(/\s/g, ' ')).toBe(text);
});

test.each([
  [{ cycle: { unit: 'month', every: 12 } }, '$5.00 a year'],
  [{ cycle: { unit: 'month', every: 3 } }, '$5.00 every 3 months'],
  [{ cycle: { unit: 'week', every: 1 } }, '$5.00 a week'],
  [{ periodMinutes: 90 }, '$5.00 for 90 minutes'],
  [{ periodMinutes: 60 }, '$5.00 for 1 hour'],
  [{ periodMinutes: 10080 }, '$5.00 for 7 days'],
])('%j is sold as %s', async (terms, text) => {
  const { priceText } = await inLocale('en-US');
  expect(priceText({ price: '5', currency: 'USD', ...terms })).toBe(text);
});

test('a debt and a balance kept on the TV are both said before paying', async () => {
  const { warningsOf } = await inLocale('en-US');
  const product = { grant: { credit: { balance: 'coins', amount: 100 } } };
  expect(warningsOf(product, { balances: { coins: -30 }, balancesOnDevice: true })).toEqual([
    expect.stringContaining('Uninstalling'),
    expect.stringContaining('below zero'),
  ]);
  expect(warningsOf(product, { balances: { coins: 0 }, balancesOnDevice: false })).toEqual([]);
});
