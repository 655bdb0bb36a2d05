/** Each has a file in languages/, which is built into a script and a module of its own. */
export const LANGUAGES = [
  'ar',
  'bg',
  'cs',
  'da',
  'de',
  'el',
  'en',
  'es',
  'et',
  'fi',
  'fil',
  'fr',
  'he',
  'hi',
  'hr',
  'hu',
  'id',
  'it',
  'kk',
  'ko',
  'lt',
  'lv',
  'ms',
  'nb',
  'nl',
  'pl',
  'pt',
  'ro',
  'ru',
  'sk',
  'sl',
  'sv',
  'th',
  'tr',
  'uk',
  'vi',
  'zh-Hant',
];
export const FALLBACK_LANGUAGE = 'en';

export type PluralForm = 'zero' | 'one' | 'two' | 'few' | 'many' | 'other';

/**
 * `{name}` is a placeholder. A plural is chosen by the value named `count`. A count of exactly 1 takes `single`, or
 * else `one`: in Russian `one` also serves 21, so only `single` may leave the number out.
 */
export type Phrase = string | ({ other: string; single?: string } & Partial<Record<PluralForm, string>>);

export interface Language<Key extends string = string> {
  tag: string;
  direction: 'ltr' | 'rtl';
  /** Each language brings its rule, because old TVs have no `Intl.PluralRules`. */
  pluralForm(count: number): PluralForm;
  strings: Record<Key, Phrase>;
}

/** A translation that is fetched only if it is the one to show. */
export interface LanguageOnDemand {
  tag: string;
  load(): Promise<{ default: Language }>;
}
