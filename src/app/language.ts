import { tvLocale } from '../tv/shell.js';
import { FALLBACK_LANGUAGE, LANGUAGES, type Language } from '../ui/text/language.js';
import { tagsFor } from '../ui/text/tags.js';
import { languageScript } from './files.js';

declare global {
  interface Window {
    /** Set by a language's script. */
    CHECKOUT_LANGUAGE?: { default: Language };
  }
}

function loadScript(tag: string): Promise<Language | undefined> {
  return new Promise((resolve) => {
    const script = document.createElement('script');
    script.onload = script.onerror = () => resolve(window.CHECKOUT_LANGUAGE?.default);
    script.src = languageScript(tag);
    document.head.appendChild(script);
  });
}

/** Loads the TV's language alone: English, if there is no translation or it fails to load. */
export async function loadLanguage(): Promise<Language | undefined> {
  const [tag = FALLBACK_LANGUAGE] = tagsFor(tvLocale(), LANGUAGES);
  return (tag !== FALLBACK_LANGUAGE && (await loadScript(tag))) || loadScript(FALLBACK_LANGUAGE);
}
