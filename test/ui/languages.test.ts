import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { LANGUAGES } from '../../src/ui/text/language.js';
import english from '../../src/ui/text/languages/en.js';
import { isRightToLeft, tagsFor } from '../../src/ui/text/tags.js';
import { createText } from '../../src/ui/text/text.js';
import { createWording, openText } from '../../src/ui/wording.js';

const FOLDER = new URL('../../src/ui/text/languages/', import.meta.url);
const load = async (tag) => (await import(`../../src/ui/text/languages/${tag}.ts`)).default;
const translator = async (language, tag = 'en') => createText({ language, languages: [await load(tag)] }).t;
const formsOf = (phrase) => (typeof phrase === 'string' ? { other: phrase } : phrase);
const placeholders = (text) => (text.match(/\{\w+\}/g) ?? []).sort();

test('every translation is built', () => {
  expect(readdirSync(FOLDER).sort()).toEqual(LANGUAGES.map((tag) => `${tag}.ts`).sort());
});

describe.each(LANGUAGES)('[%s]', (tag) => {
  const rules = new Intl.PluralRules(tag);
  const counts = Array.from({ length: 1200 }, (_, index) => index + 1);
  const countsOf = (form) => counts.filter((count) => count > 1 && rules.select(count) === form);

  test('has its tag and direction, and says that it is model-translated', async () => {
    expect(await load(tag)).toMatchObject({ tag, direction: isRightToLeft(tag) ? 'rtl' : 'ltr' });
    expect(readFileSync(new URL(`${tag}.ts`, FOLDER), 'utf8').includes('model-translated')).toBe(
      tag !== 'en',
    );
  });

  test('has every phrase, with its placeholders', async () => {
    const { strings } = await load(tag);
    expect(Object.keys(strings).sort()).toEqual(Object.keys(english.strings).sort());
    for (const [key, phrase] of Object.entries(english.strings)) {
      const wanted = placeholders(formsOf(phrase).other);
      for (const [form, text] of Object.entries(formsOf(strings[key]))) {
        // Only a form that serves one number can say it by a word alone.
        const served = countsOf(form).length + Number(form === 'one' || form === 'single');
        const needed = (name) => name !== '{count}' || form === 'other' || served > 1;
        expect.soft(placeholders(text).filter(needed), `${key} ${form}`).toEqual(wanted.filter(needed));
      }
    }
  });

  test('has each plural form that the language needs', async () => {
    const { strings } = await load(tag);
    const needed = new Set(counts.map((count) => rules.select(count)));
    for (const [key, phrase] of Object.entries(strings)) {
      // A phrase with one form avoids the plural, as "Days free: 7" does.
      if (Object.keys(formsOf(phrase)).length === 1) continue;
      const missing = [...needed].filter(
        (form) => !phrase[form] && (countsOf(form).length || !phrase.single),
      );
      expect.soft(missing, key).toEqual([]);
    }
  });

  test('chooses plurals as Unicode does, on a TV that has no plural rules', async () => {
    const { pluralForm } = await load(tag);
    const all = [0, ...counts];
    const wanted = all.map((count) => rules.select(count));
    vi.stubGlobal('Intl', {});
    const chosen = all.map(pluralForm);
    vi.unstubAllGlobals();
    expect(chosen).toEqual(wanted);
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

test('a count of 1 takes `single`, and 21 keeps its number', () => {
  const phrase = { single: 'в день', one: 'раз в {count} день', few: 'раз в {count} дня', other: '' };
  const { t } = createText({ language: 'ru', words: { ru: { 'per.day': phrase } } });
  expect([1, 2, 21].map((count) => t('per.day', { count }))).toEqual([
    'в день',
    'раз в 2 дня',
    'раз в 21 день',
  ]);
});

test.each([
  ['nb-NO', ['en', 'no'], 'no'],
  ['no-NO', ['en', 'nb'], 'nb'],
  ['nn-NO', ['en', 'nb'], 'nb'],
  ['zh-TW', ['zh-Hans', 'zh-Hant'], 'zh-Hant'],
  ['zh-TW', ['zh', 'zh-CN', 'zh-HK'], 'zh-HK'],
  ['zh-HK', ['zh-TW', 'zh-Hant', 'zh-HK'], 'zh-HK'],
  ['zh-Hant-TW', ['zh-CN', 'zh-Hant', 'zh-TW'], 'zh-TW'],
  ['zh-CN', ['zh-Hant', 'zh-Hans'], 'zh-Hans'],
  ['zh-Hans-HK', ['zh-HK', 'zh-CN'], 'zh-CN'],
  ['es-MX', ['es-ES', 'es', 'es-419'], 'es-419'],
  ['es-MX', ['es-ES', 'es-AR'], 'es-AR'],
  ['es-ES', ['es-419', 'es'], 'es'],
  ['pt-AO', ['pt-BR', 'pt-PT'], 'pt-PT'],
  ['iw-IL', ['en', 'he'], 'he'],
  ['he-IL', ['en', 'iw'], 'iw'],
  ['in_ID', ['en', 'id'], 'id'],
  ['tl-PH', ['fi', 'fil'], 'fil'],
  ['fo-FO', ['en', 'da'], 'da'],
  ['kl-GL', ['da', 'kl'], 'kl'],
  ['da-DK', ['fo', 'en'], undefined],
])('%s is best served, among %j, by %s', (locale, tags, best) => {
  expect(tagsFor(locale, tags)[0]).toBe(best);
});

describe('languages on demand', () => {
  const onDemand = (loaded = []) =>
    ['de', 'fr'].map((tag) => ({
      tag,
      async load() {
        loaded.push(tag);
        return { default: await load(tag) };
      },
    }));

  test("only the viewer's is loaded, and the seller's words lie over it", async () => {
    const loaded = [];
    const words = { de: { store: 'Laden' } };
    const source = openText({ language: 'de-AT', languagesOnDemand: onDemand(loaded), words });
    await source.loading;
    expect([source.text.t('store'), source.text.t('back'), source.loading]).toEqual([
      'Laden',
      'Zurück',
      undefined,
    ]);
    expect(loaded).toEqual(['de']);
  });

  test.each(['en-GB', 'ja', 'fr'])('nothing is loaded for %s, when French was imported', async (language) => {
    const options = { language, languagesOnDemand: onDemand(), languages: [await load('fr')] };
    expect(openText(options).loading).toBeUndefined();
  });

  test("a seller's own wording changes language when it is ready", async () => {
    const wording = createWording({}, { language: 'fr', languagesOnDemand: onDemand() });
    await wording.ready;
    expect([wording.language, wording.period({ cycle: { unit: 'month', every: 1 } })]).toEqual([
      'fr',
      'par mois',
    ]);
  });

  test.each([
    ['fails', () => Promise.reject(new Error('No such file'))],
    ['hangs', () => new Promise(() => {})],
  ])('English stands in when loading %s', async (_name, failing) => {
    vi.useFakeTimers();
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    const source = openText({ language: 'de', languagesOnDemand: [{ tag: 'de', load: failing }] });
    await Promise.all([source.loading, vi.runAllTimersAsync()]);
    vi.useRealTimers();
    logged.mockRestore();
    expect([source.text.t('back'), source.loading]).toEqual(['Back', undefined]);
  });
});
