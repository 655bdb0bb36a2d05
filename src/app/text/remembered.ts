import type { Cache } from '../../checkout/session/cache.js';

/*
 * An engine's first number formatter lists every locale, which takes a fifth of a launch. So those numbers of
 * the first screen that need one are kept as text for the next launch, which can then draw it with none.
 */
const CACHE_KEY = 'first-frame-numbers';

let recalled: Record<string, unknown> = {};
let noted: Map<string, () => string> | undefined;

/** What `format` returns, from an earlier launch where possible. `key` must name all that it depends on. */
export function remembered(key: string, format: () => string): string {
  const known = recalled[key];
  noted?.set(key, format);
  return typeof known === 'string' ? known : format();
}

/** Starts to recall and to note. Call the result once the first screen is drawn, to keep what it used. */
export function rememberNumbers(cache: Cache): () => void {
  // New firmware may spell numbers differently.
  const speller = `${navigator.language} ${navigator.userAgent}`;
  const kept = cache.get(CACHE_KEY) as { speller?: unknown; texts?: unknown } | null | undefined;
  if (kept?.speller === speller) recalled = Object(kept.texts);
  noted = new Map();
  return () => {
    // Spelt anew, so that an earlier version's spelling is not handed on.
    const texts: Record<string, string> = {};
    noted?.forEach((format, key) => {
      texts[key] = format();
    });
    if (noted) cache.set(CACHE_KEY, { speller, texts });
    recalled = {};
    noted = undefined;
  };
}
