import type { WordingOptions } from '../types.js';
import { baseOf, FALLBACK_LANGUAGE, isRightToLeft, type Language } from './language.js';

/** The tags that serve a locale, best first: its own, its bare language, then that language's other regions. */
export function tagsFor(locale: string, tags: string[]): string[] {
  const wanted = [baseOf(locale), locale.toLowerCase()];
  const rank = (tag: string): number => wanted.indexOf(tag.toLowerCase().replace(/_/g, '-'));
  return tags.filter((tag) => baseOf(tag) === wanted[0]).sort((a, b) => rank(b) - rank(a));
}

function pluralRuleOf(tag: string): Language['pluralForm'] {
  if (!('PluralRules' in Intl)) return (count) => (count === 1 ? 'one' : 'other');
  const rules = new Intl.PluralRules(tag);
  return (count) => rules.select(count);
}

/** Our translation for a locale, or else English, with the seller's words laid over it. */
export function chooseLanguage(locale: string, { languages = [], words = {} }: WordingOptions): Language {
  const ours = (tag: string): Language | undefined =>
    languages.find((one) => baseOf(one.tag) === baseOf(tag));
  const sellers = (tag: string): Language['strings'][] =>
    tagsFor(tag, Object.keys(words))
      .reverse()
      .map((key) => words[key] || {});

  const translation = ours(locale);
  if (translation)
    return { ...translation, strings: Object.assign({}, translation.strings, ...sellers(locale)) };

  const added = sellers(locale);
  const tag = added.length ? baseOf(locale) : FALLBACK_LANGUAGE;
  return {
    tag,
    direction: isRightToLeft(tag) ? 'rtl' : 'ltr',
    pluralForm: added.length ? pluralRuleOf(tag) : (count) => (count === 1 ? 'one' : 'other'),
    strings: Object.assign({}, ours(FALLBACK_LANGUAGE)?.strings, ...sellers(FALLBACK_LANGUAGE), ...added),
  };
}
