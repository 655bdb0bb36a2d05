import { own } from '../checkout/ledger/by-name.js';
import type { Phrase } from '../ui/text/language.js';
import english from '../ui/text/languages/en.js';
import { likelyMeant } from './mistakes.js';
import type { Settings } from './schema.js';

function placeholdersIn(phrase: Phrase): string[] {
  const forms = typeof phrase === 'string' ? [phrase] : Object.values(phrase);
  return [...new Set(forms.join().match(/\{\w+\}/g))];
}

function mistakeIn(key: string, phrase: Phrase): string | undefined {
  const ours = own<Phrase>(english.strings, key);
  if (!ours) {
    const meant = likelyMeant(key, Object.keys(english.strings));
    return `is not one of the screens' phrases, and is ignored.${meant ? ` Did you mean "${meant}"?` : ''}`;
  }
  // A plural is always given its count, even where the English does not show it.
  const known = [...new Set([...placeholdersIn(ours), ...(typeof ours === 'string' ? [] : ['{count}'])])];
  const unknown = placeholdersIn(phrase).find((placeholder) => !known.includes(placeholder));
  if (!unknown) return undefined;
  return `has ${unknown}, which viewers would see as it is. This phrase takes ${known.join(', ') || 'no placeholder'}.`;
}

export function wordsWarnings({ words = {} }: Settings): string[] {
  return Object.entries(words).flatMap(([tag, phrases]) =>
    Object.entries(phrases).flatMap(([key, phrase]) => {
      const mistake = mistakeIn(key, phrase);
      return mistake ? `"words.${tag}.${key}" ${mistake}` : [];
    }),
  );
}
