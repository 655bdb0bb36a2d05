import { tvLocale } from '../../tv/shell.js';
import { english, type StringKey } from './en.js';
import { formatNumber } from './format.js';
import { type Language, languageScript, TRANSLATIONS } from './language.js';

declare global {
  interface Window {
    /** Set by a translation's script. */
    CHECKOUT_LANGUAGE?: { language: Language<StringKey> };
  }
}

/** Hebrew and Arabic letters, and the mark that Intl puts before their prices. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdfc\ufe70-\ufefc]/;

export let language = english;

/** The sign of a step along a rail, in screen pixels. */
export let forward = 1;

/** Calls `ready` once the TV's language is in use: English, if there is no translation or it fails to load. */
export function loadLanguage(ready: () => void): void {
  const tag = tvLocale().toLowerCase().replace(/-.*/, '');
  function finish(): void {
    language = window.CHECKOUT_LANGUAGE?.language || english;
    forward = language.direction === 'rtl' ? -1 : 1;
    ready();
  }
  if (TRANSLATIONS.includes(tag)) {
    const script = document.createElement('script');
    script.onload = script.onerror = finish;
    script.src = languageScript(tag);
    document.head.appendChild(script);
  } else finish();
}

/** Keeps text that runs against the sentence in one piece. Old engines know embeddings, but not isolates. */
export function embed(text: string): string {
  if (RIGHT_TO_LEFT.test(text) === (language.direction === 'rtl')) return text;
  return language.direction === 'rtl' ? `\u202a${text}\u202c\u200f` : `\u202b${text}\u202c\u200e`;
}

export function t(key: StringKey, values: Record<string, string | number> = {}): string {
  const phrase = language.strings[key];
  const text =
    typeof phrase === 'string' ? phrase : phrase[language.pluralForm(Number(values.count))] || phrase.other;
  return text.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = values[name] ?? placeholder;
    return typeof value === 'number' ? formatNumber(value) : embed(value);
  });
}
