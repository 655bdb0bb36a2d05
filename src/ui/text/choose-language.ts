import type { WordingOptions } from '../types.js';
import { FALLBACK_LANGUAGE, type Language } from './language.js';
import { baseOf, isRightToLeft, tagsFor } from './tags.js';

function pluralRuleOf(tag: string): Language['pluralForm'] {
  if (!('PluralRules' in Intl)) return (count) => (count === 1 ? 'one' : 'other');
  const rules = new Intl.PluralRules(tag);
  return (count) => rules.select(count);
}

/** The translation that serves a locale best, or the first of those that serve it equally. */
export function bestFor<Tagged extends { tag: string }>(locale: string, all: Tagged[]): Tagged | undefined {
  const [best] = tagsFor(
    locale,
    all.map(({ tag }) => tag),
  );
  return all.find(({ tag }) => tag === best);
}

/** Our translation for a locale, or else English, with the seller's words laid over it. */
export function chooseLanguage(locale: string, { languages = [], words = {} }: WordingOptions): Language {
  const sellers = (tag: string): Language['strings'][] =>
    tagsFor(tag, Object.keys(words))
      .reverse()
      .map((key) => words[key] || {});

  const translation = bestFor(locale, languages);
  if (translation)
    return { ...translation, strings: Object.assign({}, translation.strings, ...sellers(locale)) };

  const added = sellers(locale);
  const tag = baseOf(tagsFor(locale, Object.keys(words))[0] || FALLBACK_LANGUAGE);
  const english = bestFor(FALLBACK_LANGUAGE, languages);
  return {
    tag,
    direction: isRightToLeft(tag) ? 'rtl' : 'ltr',
    pluralForm: added.length ? pluralRuleOf(tag) : (count) => (count === 1 ? 'one' : 'other'),
    strings: Object.assign({}, english?.strings, ...sellers(FALLBACK_LANGUAGE), ...added),
  };
}
