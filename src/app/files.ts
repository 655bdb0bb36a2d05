import { LANGUAGES } from '../ui/text/language.js';

export function languageScript(tag: string): string {
  return `language-${tag}.js`;
}

const FONTS = [400, 600, 800].map((weight) => `figtree-latin-${weight}-normal.woff2`);

/** What the build takes from lib/web for every store. */
export const STORE_FILES = ['app.js', 'app.css', ...FONTS, ...LANGUAGES.map(languageScript)];
