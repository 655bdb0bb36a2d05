import type { Cache } from '../checkout/session/cache.js';
import { createFormats, type Formats } from '../ui/text/format.js';

const CACHE_KEY = 'first-frame-numbers';

/**
 * An engine's first `Intl` formatter lists every locale, which takes a fifth of a launch. So the first frame's
 * numbers are kept as text, and the next launch draws that frame with no formatter. Making one in
 * a worker gains nothing on two cores.
 */
export interface RememberedNumbers {
  formatsFor(locale: string): Formats;
  /** Call it once the first frame is drawn. Numbers after that are spelt as usual. */
  save(): void;
}

export function rememberNumbers(cache: Cache): RememberedNumbers {
  /** New firmware may spell numbers differently, as another locale does. */
  let speller = '';
  let recalled: Record<string, unknown> = {};
  let used: Map<string, () => string> | undefined = new Map();

  function recall(key: string, spell: () => string): string {
    used?.set(key, spell);
    const text = used && recalled[key];
    return typeof text === 'string' ? text : spell();
  }

  return {
    formatsFor(locale) {
      speller = `${locale} ${navigator.userAgent}`;
      const saved = cache.get(CACHE_KEY) as { speller?: unknown; texts?: unknown } | null | undefined;
      if (saved?.speller === speller) recalled = Object(saved.texts);
      const formats = createFormats(locale);
      return {
        ...formats,
        number: (value) => recall(`${value}`, () => formats.number(value)),
        price: (amount) => recall(`${amount.price} ${amount.currency}`, () => formats.price(amount)),
      };
    },
    save() {
      if (!used) return;
      // Spelt anew, so that an earlier version's spelling is not handed on.
      const texts: Record<string, string> = {};
      for (const [key, spell] of used) texts[key] = spell();
      cache.set(CACHE_KEY, { speller, texts });
      used = undefined;
    },
  };
}
