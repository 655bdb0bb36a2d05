import type { LocalizedText } from '../../index.js';
import { toLocale, tvLocale } from '../../tv/shell.js';
import { own } from '../own.js';
import type { WordingOptions } from '../types.js';
import { chooseLanguage } from './choose-language.js';
import { createFormats, type Formats } from './format.js';
import { FALLBACK_LANGUAGE, type Language, type Phrase } from './language.js';
import type { PhraseKey } from './languages/en.js';
import { baseOf, tagsFor } from './tags.js';

/** Hebrew and Arabic letters, and the mark that Intl puts before their prices. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdfc\ufe70-\ufefc]/;

/** Words and numbers in one language. */
export interface Text extends Formats {
  language: Language;
  /** The sign of a step along a rail, in screen pixels. */
  forward: 1 | -1;
  /** A phrase. With no language at all it reads as its key, and purchases are still delivered. */
  t(key: PhraseKey, values?: Record<string, string | number>): string;
  /** Keeps text that runs against the sentence in one piece. */
  embed(text: string): string;
  /** The seller's text in the viewer's language, or else in English, or else in its first. */
  localize(text: LocalizedText | undefined): string;
  balanceName(name: string): string;
  /** How to reach the seller, or nothing. */
  support: string;
}

/** A seller who asks for German on an Austrian TV still gets Austrian numbers. */
export function localeFor(language: string | undefined): string {
  const tv = tvLocale();
  return !language || language === baseOf(tv) ? tv : toLocale(language);
}

function formFor(phrase: Phrase, language: Language, count: number): string {
  if (typeof phrase === 'string') return phrase;
  return (count === 1 && (phrase.single || phrase.one)) || phrase[language.pluralForm(count)] || phrase.other;
}

export function createText(options: WordingOptions, formatsFor = createFormats): Text {
  const locale = localeFor(options.language);
  const language = chooseLanguage(locale, options);
  const formats = formatsFor(locale);
  const rightToLeft = language.direction === 'rtl';

  // Old engines know embeddings, but not isolates.
  function embed(text: string): string {
    if (RIGHT_TO_LEFT.test(text) === rightToLeft) return text;
    return rightToLeft ? `\u202a${text}\u202c\u200f` : `\u202b${text}\u202c\u200e`;
  }

  function localize(text: LocalizedText | undefined): string {
    if (!text || typeof text === 'string') return text || '';
    const tags = Object.keys(text);
    return text[tagsFor(locale, tags)[0] || tagsFor(FALLBACK_LANGUAGE, tags)[0] || tags[0] || ''] || '';
  }

  return {
    ...formats,
    language,
    forward: rightToLeft ? -1 : 1,
    embed,
    localize,
    support: localize(options.support),
    t(key, values = {}) {
      const text = formFor(language.strings[key] ?? key, language, Number(values.count));
      return text.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
        const value = own(values, name) ?? placeholder;
        return typeof value === 'number' ? formats.number(value) : embed(value);
      });
    },
    // With no label, `gold_coins` reads "Gold coins".
    balanceName: (name) =>
      localize(own(options.balances, name)?.label) ||
      name.charAt(0).toUpperCase() + name.slice(1).replace(/_/g, ' '),
  };
}
