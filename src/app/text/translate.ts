import { tvLocale } from '../../tv/shell.js';
import { formatNumber } from './format.js';
import { FALLBACK_LANGUAGE, LANGUAGES, type Language, languageScript } from './language.js';
import type { StringKey } from './languages/en.js';

declare global {
  interface Window {
    /** Set by a language's script. */
    CHECKOUT_LANGUAGE?: { language: Language<StringKey> };
  }
}

/** Hebrew and Arabic letters, and the mark that Intl puts before their prices. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdfc\ufe70-\ufefc]/;

/** With no script at all, each phrase reads as its key, and purchases are still delivered. */
export let language = { tag: FALLBACK_LANGUAGE, direction: 'ltr', strings: {} } as Language<StringKey>;

/** The sign of a step along a rail, in screen pixels. */
export let forward = 1;

function loadScript(tag: string, done: () => void): void {
  const script = document.createElement('script');
  script.onload = script.onerror = done;
  script.src = languageScript(tag);
  document.head.appendChild(script);
}

/** Calls `ready` once the TV's language is in use: English, if there is no translation or it fails to load. */
export function loadLanguage(ready: () => void, tag = tvLocale().toLowerCase().replace(/-.*/, '')): void {
  loadScript(LANGUAGES.includes(tag) ? tag : FALLBACK_LANGUAGE, () => {
    if (!window.CHECKOUT_LANGUAGE && tag !== FALLBACK_LANGUAGE) return loadLanguage(ready, FALLBACK_LANGUAGE);
    language = window.CHECKOUT_LANGUAGE?.language || language;
    forward = language.direction === 'rtl' ? -1 : 1;
    ready();
  });
}

/** Keeps text that runs against the sentence in one piece. Old engines know embeddings, but not isolates. */
export function embed(text: string): string {
  if (RIGHT_TO_LEFT.test(text) === (language.direction === 'rtl')) return text;
  return language.direction === 'rtl' ? `\u202a${text}\u202c\u200f` : `\u202b${text}\u202c\u200e`;
}

export function t(key: StringKey, values: Record<string, string | number> = {}): string {
  const phrase = language.strings[key] ?? key;
  const text =
    typeof phrase === 'string' ? phrase : phrase[language.pluralForm(Number(values.count))] || phrase.other;
  return text.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = values[name] ?? placeholder;
    return typeof value === 'number' ? formatNumber(value) : embed(value);
  });
}
