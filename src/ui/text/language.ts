/** Each has a file in languages/, which is built into a script and a module of its own. */
export const LANGUAGES = ['ar', 'de', 'en', 'es', 'fr', 'it', 'ko', 'pt'];
export const FALLBACK_LANGUAGE = 'en';

export type PluralForm = 'zero' | 'one' | 'two' | 'few' | 'many' | 'other';

/** `{name}` is a placeholder. A plural is chosen by the value named `count`. */
export type Phrase = string | ({ other: string } & Partial<Record<PluralForm, string>>);

export interface Language<Key extends string = string> {
  tag: string;
  direction: 'ltr' | 'rtl';
  /** Each language brings its rule, because old TVs have no `Intl.PluralRules`. */
  pluralForm(count: number): PluralForm;
  strings: Record<Key, Phrase>;
}

/** `pt` for `pt-BR`. */
export function baseOf(tag: string): string {
  return tag.toLowerCase().replace(/[-_].*/, '');
}

export function isRightToLeft(tag: string): boolean {
  return ['ar', 'fa', 'he', 'iw', 'ur'].includes(baseOf(tag));
}
