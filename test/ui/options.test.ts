import { expect, test } from 'vitest';
import { CheckoutError } from '../../src/index.js';
import { createScreens, createWording } from '../../src/ui/index.js';
import { linkOf } from '../../src/ui/parts/QrCode.js';
import german from '../../src/ui/text/languages/de.js';
import { createTextWithEnglish as textFor } from '../../src/ui/wording.js';

const plan = (id, price, every, more = {}) => ({
  ...{ id, title: id, type: 'subscription', price, currency: 'USD', grant: { entitlement: 'premium' } },
  cycle: { unit: 'month', every },
  ...more,
});
const comparedWith = 'The saving is compared with a at $10.00 a month.';
const checkoutWith = (products = []) => ({
  subscribe() {},
  now: () => 0,
  getState: () => ({ products, subscriptions: [], balances: {}, balancesOnDevice: true }),
});

test.each([
  ['de-AT', { en: 'e', de: 'd', 'de-AT': 'at' }, 'at'],
  ['de-CH', { 'de-AT': 'at', de: 'd' }, 'd'],
  ['pt-PT', { en: 'e', 'pt-BR': 'br' }, 'br'],
  ['sv-SE', { de: 'd', 'en-GB': 'e' }, 'e'],
  ['sv-SE', { de: 'd', fr: 'f' }, 'd'],
])("in %s, the seller's text %j reads %s", (language, text, wanted) => {
  expect(textFor({ language }).localize(text)).toBe(wanted);
});

test('words replace a phrase, or add a language with its direction and plurals', () => {
  const words = {
    en: { back: 'Return' },
    de: { store: 'Laden' },
    he: { store: 'חנות' },
    pl: { days: { one: 'dzień', few: '{count} dni', other: '{count} dnia' } },
  };
  const inLanguage = (language) => textFor({ language, words, languages: [german] });
  expect(['store', 'back'].map((key) => inLanguage('de-DE').t(key))).toEqual(['Laden', 'Zurück']);
  expect(['store', 'back'].map((key) => inLanguage('he-IL').t(key))).toEqual(['חנות', 'Return']);
  expect(inLanguage('he-IL').language).toMatchObject({ tag: 'he', direction: 'rtl' });
  expect(inLanguage('pl').t('days', { count: 3 })).toBe('3 dni');
  // Arabic was not imported.
  expect(inLanguage('ar').language).toMatchObject({ tag: 'en', direction: 'ltr' });
});

test.each([
  [
    'a year at a fifth less',
    plan('b', '96', 12),
    { perMonth: '$8.00 a month', saving: 'Save 20%', comparedWith },
  ],
  [
    'a saving is never rounded up',
    plan('b', '96.01', 12),
    { perMonth: '$8.00 a month', saving: 'Save 19%', comparedWith },
  ],
  ['a dearer plan saves nothing', plan('b', '130', 12), { perMonth: '$10.83 a month' }],
  [
    'another content is not compared',
    plan('b', '60', 12, { grant: { entitlement: 'kids' } }),
    { perMonth: '$5.00 a month' },
  ],
  ['the monthly plan itself', plan('b', '10', 1), {}],
])('%s', (_name, longer, wanted) => {
  expect(
    createWording(checkoutWith([plan('a', '10', 1), longer]), { language: 'en-US' }).compare(longer),
  ).toEqual(wanted);
});

test("a seller's own screen gets prices, terms and errors in words", () => {
  const yearly = plan('a', '96', 12, {
    cycle: { unit: 'month', every: 12, trialDays: 7 },
    trialEligible: true,
  });
  const wording = createWording(checkoutWith([yearly]), { language: 'en-US', support: 'flix.example/help' });
  expect([wording.amount, wording.period, wording.price, wording.trial].map((say) => say(yearly))).toEqual([
    '$96.00',
    'a year',
    '$96.00 a year',
    '7-day free trial',
  ]);
  expect(wording.terms(yearly)[0]).toBe('New subscribers get 7 days free, then pay $96.00 a year.');
  expect(wording.terms({ ...yearly, trialEligible: false })[0]).toBe(
    'You pay $96.00 a year, starting today.',
  );
  expect(wording.error(new CheckoutError('unexpected', ''))).toEqual({
    advice: expect.stringMatching(/contact support.*Contact: flix\.example\/help$/),
    code: 'Support code: unexpected',
  });
});

test.each([
  ['https://flix.example/a?b', 'https://flix.example/a?b'],
  ['flix.example/help', 'https://flix.example/help'],
  ['help@flix.example', 'mailto:help@flix.example'],
  ['Call 0800 123', undefined],
])('the QR code for %s holds %s', (text, link) => {
  expect(linkOf(text)).toBe(link);
});

test.each([
  { accent: 'red' },
  { rails: [{ title: 'New' }] },
  { languages: ['de'] },
  { words: { de: 'Laden' } },
  { support: 7 },
  { balances: { coins: { label: 1 } } },
])('%j is refused by name', (options) => {
  expect(() => createScreens(checkoutWith(), options)).toThrow(
    `createScreens: ${Object.keys(options)} must be`,
  );
});
