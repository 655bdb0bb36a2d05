import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MARKETS } from '../../src/sandbox/prices.js';
import { priceText } from '../../src/ui/text/offer.js';
import { blockedText, cautionsOf, warningsOf } from '../../src/ui/text/terms.js';
import { createTextWithEnglish } from '../../src/ui/wording.js';

const inLocale = (language: string) => createTextWithEnglish({ language });
const english = inLocale('en-US');

test.each([
  ['en-US', '1234.5', 'USD', '$1,234.50'],
  ['de_DE.UTF-8', '1234.5', 'EUR', '1.234,50 €'],
  ['ko-KR', '12000.00', 'KRW', '₩12,000'],
  ['es-CL', '4990', 'CLP', '$4.990'],
  ['en-US', '1.5', 'JOD', 'JOD 1.500'],
  ['en-US', '0.995', 'USD', '$0.995'],
  ['ko-KR', '10.5', 'KRW', '₩10.50'],
  ['en-US', '9007199254740993', 'USD', '9007199254740993 USD'],
  ['not a locale', '2', 'USD', '$2.00'],
  ['en-US', '2.5', '??', '2.5 ??'],
])('in %s, %s %s reads %s', (locale, price, currency, text) => {
  const { price: formatPrice } = inLocale(locale);
  expect(formatPrice({ price, currency }).replace(/\s/g, ' ')).toBe(text);
});

/** The amount that a viewer reads in a price. */
function amountIn(text, locale) {
  const point = new Intl.NumberFormat(locale, { style: 'currency', currency: 'USD' })
    .formatToParts(0.5)
    .find(({ type }) => type === 'decimal').value;
  const western = text.replace(/[٠-٩]/g, (digit) => digit.charCodeAt(0) - 0x660);
  const figure = /\d(.*\d)?/.exec(western)[0];
  return figure
    .split(point)
    .map((part) => part.replace(/\D/g, ''))
    .join('.');
}
const trimmed = (amount) => (amount.includes('.') ? amount.replace(/\.?0*$/, '') : amount);
const CURRENCIES = new Map([...MARKETS.values()].map(({ currency, decimals }) => [currency, decimals]));

test("every currency in Samsung's table shows its decimals", () => {
  const { price: formatPrice } = inLocale('en-US');
  expect(CURRENCIES.size).toBe(41);
  for (const [currency, decimals] of CURRENCIES) {
    const price = (1234.5).toFixed(decimals);
    expect(amountIn(formatPrice({ price, currency }), 'en-US'), currency).toBe(price);
  }
});

test.each(['en-US', 'es-CL', 'de-CH', 'fr-FR', 'it-IT', 'pt-BR', 'ko-KR', 'ar-JO', 'ar-AE', 'en-IN'])(
  'in %s, no price in any currency reads as another amount',
  (locale) => {
    const { price: formatPrice } = inLocale(locale);
    const prices = fc.stringMatching(/^(0|[1-9]\d{0,10})(\.\d{1,4})?$/);
    for (const currency of CURRENCIES.keys()) {
      fc.assert(
        fc.property(prices, (price) => {
          expect(trimmed(amountIn(formatPrice({ price, currency }), locale))).toBe(trimmed(price));
        }),
      );
    }
  },
);

test.each([
  ['en-US', 'Mar 15, 2030'],
  ['de-DE', '15. März 2030'],
  ['ko-KR', '2030년 3월 15일'],
])('in %s, a date reads %s', (locale, text) => {
  const { date: formatDate } = inLocale(locale);
  expect(formatDate(new Date(2030, 2, 15, 12).getTime(), 0)).toBe(text);
});

test.each([
  [{ cycle: { unit: 'month', every: 12 } }, '$5.00 a year'],
  [{ cycle: { unit: 'month', every: 3 } }, '$5.00 every 3 months'],
  [{ cycle: { unit: 'week', every: 1 } }, '$5.00 a week'],
  [{ periodMinutes: 90 }, '$5.00 for 90 minutes'],
  [{ periodMinutes: 60 }, '$5.00 for 1 hour'],
  [{ periodMinutes: 10080 }, '$5.00 for 7 days'],
])('%j is sold as %s', (terms, text) => {
  expect(priceText(english, { price: '5', currency: 'USD', ...terms })).toBe(text);
});

test('a debt and a balance kept on the TV are both said before paying', () => {
  const product = { grant: { credit: { balance: 'coins', amount: 100 } } };
  expect(warningsOf(english, product, { balances: { coins: -30 }, balancesOnDevice: true })).toEqual([
    expect.stringContaining('Uninstalling'),
    expect.stringContaining('below zero'),
  ]);
  expect(warningsOf(english, product, { balances: { coins: 0 }, balancesOnDevice: false })).toEqual([]);
});

const DAY = 86_400_000;
const yearly = { id: 'year', type: 'subscription', price: '96', currency: 'USD', grant: {} };
const basic = { productId: 'basic', title: 'Basic', mayCharge: true, givesAccess: true, endsAt: 9.5 * DAY };

test.each([
  [
    'a gift',
    { gift: { title: 'Premium', endsAt: 40.5 * DAY } },
    [/Premium as a gift, until Feb 1\d, 1970.*starts today/],
  ],
  ['a gift for good', { gift: { title: 'Premium' } }, [/no end date/]],
  [
    'a replaced plan',
    { plansReplaced: [basic] },
    [/^Basic will be cancelled/, /^10 paid days of Basic.*no refund/],
  ],
  [
    'a replaced plan that is cancelled already',
    { plansReplaced: [{ ...basic, mayCharge: false }] },
    [/^10 paid days/],
  ],
  ['a replaced trial', { plansReplaced: [{ ...basic, trialEndsAt: DAY }] }, [/^Basic will be cancelled/]],
  ['a gift, where nothing is for sale', { gift: { title: 'Premium' }, blockedBy: basic }, []],
])('before a payment, the viewer is told of %s', (_name, offer, cautions) => {
  expect(cautionsOf(english, { ...yearly, ...offer }, 0)).toEqual(
    cautions.map((one) => expect.stringMatching(one)),
  );
});

test.each([
  [
    'moved',
    { transferred: true },
    'Basic was moved to another account. Sign in with that account to use it.',
  ],
  ['billed elsewhere', { billedBy: 'Apple' }, 'You already have a plan for this, billed by Apple.'],
])('nobody is told to cancel a plan that was %s', (_name, terms, text) => {
  expect(blockedText(english, { ...yearly, blockedBy: { ...basic, ...terms } }, 0)).toBe(text);
});
