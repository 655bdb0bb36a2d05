import * as v from 'valibot';
import type { LocalizedText } from '../checkout/ledger/types.js';
import { mapByCode, matching, text } from './fields.js';

/** `pt_br` is `pt-BR`, and `zh-hant` is `zh-Hant`. */
function standardTag(tag: string): string {
  return tag
    .toLowerCase()
    .replaceAll('_', '-')
    .replace(/-\w\w\b|-\w(?=\w{3}\b)/g, (start) => start.toUpperCase());
}

export function byLanguage<T>(
  value: v.GenericSchema<unknown, T>,
  expected: string,
): v.GenericSchema<unknown, Record<string, T>> {
  const tag = matching(
    /^[A-Za-z]{2,3}([-_][A-Za-z\d]{2,8})*$/,
    'under a language code, such as "de" or "pt-BR"',
  );
  return mapByCode(tag, standardTag, value, expected);
}

const EXPECTED = 'text, or text by language, such as { "en": "Film", "de": "Spielfilm" }';

export const localizedText: v.GenericSchema<unknown, LocalizedText> = v.union(
  [text(), v.pipe(byLanguage(text(), EXPECTED), v.minEntries(1, 'text in at least one language'))],
  EXPECTED,
);

/** A text in each of its languages. */
export function plainTexts(value: LocalizedText | undefined): string[] {
  return typeof value === 'string' ? [value] : Object.values(value ?? {});
}
