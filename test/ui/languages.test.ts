import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { LANGUAGES } from '../../src/ui/text/language.js';
import english from '../../src/ui/text/languages/en.js';
import { createText } from '../../src/ui/text/text.js';

const load = async (tag) => (await import(`../../src/ui/text/languages/${tag}.ts`)).default;
const translator = async (language, tag = 'en') => createText({ language, languages: [await load(tag)] }).t;
const formsOf = (phrase) => (typeof phrase === 'string' ? { other: phrase } : phrase);
const placeholders = (text) => (text.match(/\{\w+\}/g) ?? []).sort();

test('every translation is built', () => {
  const files = readdirSync(new URL('../../src/ui/text/languages', import.meta.url));
  expect(files.sort()).toEqual(LANGUAGES.map((tag) => `${tag}.ts`));
});

describe.each(LANGUAGES)('%s', (tag) => {
  test('has every phrase, with its placeholders', async () => {
    const { strings } = await load(tag);
    expect(Object.keys(strings).sort()).toEqual(Object.keys(english.strings).sort());
    for (const [key, phrase] of Object.entries(english.strings)) {
      const wanted = placeholders(formsOf(phrase).other);
      for (const [form, text] of Object.entries(formsOf(strings[key]))) {
        // One and two may be said by a word alone.
        const counts = (name) => name !== '{count}' || !['one', 'two'].includes(form);
        expect(placeholders(text).filter(counts), `${key} ${form}`).toEqual(wanted.filter(counts));
      }
    }
  });

  test.skipIf(tag === 'ko')('chooses plurals as Unicode does', async () => {
    const { pluralForm } = await load(tag);
    const counts = Array.from({ length: 1200 }, (_, count) => count);
    const rules = new Intl.PluralRules(tag);
    expect(counts.map(pluralForm)).toEqual(counts.map((count) => rules.select(count)));
  });
});

test('Arabic counts days in each of its forms', async () => {
  const t = await translator('ar-MA', 'ar');
  expect([1, 2, 3, 10, 11, 99, 100, 103].map((count) => t('days', { count }))).toEqual([
    'يوم واحد',
    'يومين',
    '3 أيام',
    '10 أيام',
    '11 يومًا',
    '99 يومًا',
    '100 يوم',
    '103 أيام',
  ]);
});

test('a title that runs against its sentence is kept in one piece', async () => {
  const arabic = await translator('ar', 'ar');
  expect(arabic('access.through', { title: '4K Plus!' })).toBe('مشمول في \u202a4K Plus!\u202c\u200f');
  expect(arabic('access.through', { title: 'باقة 4K' })).toBe('مشمول في باقة 4K');
  const inEnglish = await translator('en-US');
  expect(inEnglish('access.through', { title: 'باقة 4K' })).toBe('Included with \u202bباقة 4K\u202c\u200e');
});
