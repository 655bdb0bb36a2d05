import fc from 'fast-check';
import { expect, test } from 'vitest';
import { priceShapesOf } from '../../scripts/price-shapes.js';
import { LANGUAGES } from '../../src/app/text/language.js';
import { fillShape } from '../../src/app/text/price-shapes.js';

const ALL = LANGUAGES.flatMap((language) => Object.entries(priceShapesOf(language)));
const dollars = priceShapesOf('en')['en-US'];

test.each(ALL)('a price that fits a shape of %s reads as Intl spells it', (locale, shapes) => {
  const [currency] = shapes;
  const format = new Intl.NumberFormat(locale, { style: 'currency', currency });
  const decimals = format.resolvedOptions().maximumFractionDigits;
  const whole = `(0|[1-9][0-9]{0,${shapes.length - 2}})`;
  const fraction = decimals ? `[0-9]{1,${decimals}}0{0,2}` : '0{1,2}';
  fc.assert(
    fc.property(fc.stringMatching(new RegExp(`^${whole}(\\.${fraction})?$`)), (price) => {
      expect(fillShape(shapes, price, currency)).toBe(format.format(Number(price)));
    }),
  );
});

test.each(['1000', '9.999', '1.0000000000000000001', '09.99', '-1', '1e2', '.5', ''])(
  'a price of "%s" is left to the formatter, so that no digit is lost',
  (price) => expect(fillShape(dollars, price, 'USD')).toBeUndefined(),
);

test("a locale's shapes serve no other currency", () => {
  expect(fillShape(dollars, '9.99', 'USD')).toBe('$9.99');
  expect(fillShape(dollars, '9.99', 'CAD')).toBeUndefined();
  expect(fillShape(undefined, '9.99', 'USD')).toBeUndefined();
});

test('a language with no translation finds its shapes in the English script', () => {
  expect(fillShape(priceShapesOf('en')['nl-NL'], '9.9', 'EUR')).toBe('€\u00a09,90');
});

test('won have no decimals, and are grouped', () => {
  const won = priceShapesOf('ko')['ko-KR'];
  expect(fillShape(won, '13500', 'KRW')).toBe('₩13,500');
  expect(fillShape(won, '13500.5', 'KRW')).toBeUndefined();
});
