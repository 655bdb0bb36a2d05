import { CheckoutError } from '../../base/error.js';
import type { Checkout } from '../../index.js';
import { contrastWarnings, themeMistake } from '../theme.js';
import type { ScreensOptions } from '../types.js';

function expect(valid: unknown, option: string, expected: string): void {
  if (!valid) throw new CheckoutError('invalid-settings', `createScreens: ${option} must be ${expected}.`);
}

function isRecordOf(value: unknown, isValid: (item: unknown) => boolean): boolean {
  return !!value && typeof value === 'object' && !Array.isArray(value) && Object.values(value).every(isValid);
}

const isString = (value: unknown): boolean => typeof value === 'string';
const isText = (value: unknown): boolean => isString(value) || isRecordOf(value, isString);
const isPhrase = (value: unknown): boolean => isString(value) || (isText(value) && 'other' in Object(value));

/** For callers without types. A mistake is told to the developer now, not found by a viewer later. */
export function checkOptions(checkout: Checkout, options: ScreensOptions): void {
  const { accent = '#fff', rails = [], languages = [], words = {}, balances = {}, language = '' } = options;
  expect(typeof checkout?.subscribe === 'function', 'the first argument', 'what createCheckout returned');
  expect(/^#([\da-f]{3}){1,2}$/i.test(accent), 'accent', 'a colour as "#rrggbb"');
  const mistake = themeMistake(options.theme);
  if (mistake) throw new CheckoutError('invalid-settings', `createScreens: ${mistake}.`);
  for (const warning of contrastWarnings(options)) console.warn(`createScreens: ${warning}`);
  for (const name of ['name', 'terms', 'privacy', 'support'] as const) {
    expect(isText(options[name] ?? ''), name, 'text, or text by language');
  }
  expect(
    Array.isArray(rails) && rails.every((rail) => isText(rail?.title) && Array.isArray(rail.products)),
    'rails',
    'a list of { title, products }',
  );
  expect(isString(language), 'language', 'a tag such as "de"');
  expect(
    Array.isArray(languages) && languages.every((one) => one?.strings),
    'languages',
    'a list of imports from tizen-checkout/ui/languages/',
  );
  const { languagesOnDemand = [] } = options;
  expect(
    Array.isArray(languagesOnDemand) && languagesOnDemand.every((one) => isString(one?.tag) && one.load),
    'languagesOnDemand',
    'the import from tizen-checkout/ui/languages/all',
  );
  expect(
    isRecordOf(words, (phrases) => isRecordOf(phrases, isPhrase)),
    'words',
    'phrases by language, then by key',
  );
  expect(
    isRecordOf(balances, (balance) => isText(Object(balance).label ?? '')),
    'balances',
    '{ label } by name',
  );
}
