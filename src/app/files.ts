import { LANGUAGES } from '../ui/text/language.js';

export function languageScript(tag: string): string {
  return `language-${tag}.js`;
}

/** What the build takes from lib/web for every store. */
export const STORE_FILES = ['app.js', 'app.css', ...LANGUAGES.map(languageScript)];
