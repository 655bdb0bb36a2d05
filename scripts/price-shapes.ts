import { FALLBACK_LANGUAGE, LANGUAGES } from '../src/app/text/language.js';
import type { PriceShapes } from '../src/app/text/price-shapes.js';
import { MARKETS } from '../src/sandbox/prices.js';

/** Besides each country's main language. */
const ALSO_SPOKEN: Record<string, string[]> = {
  AE: ['en'],
  BE: ['fr'],
  CA: ['fr'],
  CH: ['fr', 'it'],
  IN: ['en'],
  LU: ['de'],
  PH: ['en'],
  US: ['es'],
};

/** Dearer prices are rare, and are left to the TV's formatter. */
const MOST_DOLLARS = 500;

function languagesOf(country: string): string[] {
  const { language } = new Intl.Locale(`und-${country}`).maximize();
  // Engines disagree on which digits Arabic has.
  return [language, ...(ALSO_SPOKEN[country] ?? [])].filter((one) => one !== 'ar');
}

/** How countries spell their own currencies, by this machine's `Intl`, for the TVs that load the script of `tag`. */
export function priceShapesOf(tag: string): PriceShapes {
  const all: PriceShapes = {};
  for (const [country, { currency, rate }] of MARKETS) {
    for (const language of languagesOf(country)) {
      if ((LANGUAGES.includes(language) ? language : FALLBACK_LANGUAGE) !== tag) continue;
      const locale = `${language}-${country}`;
      const { format } = new Intl.NumberFormat(locale, { style: 'currency', currency });
      const shapes: string[] = [];
      for (let price = 1; price <= MOST_DOLLARS * rate; price *= 10) {
        shapes.push(format(price).replace('1', '0'));
      }
      all[locale] = [currency, ...shapes];
    }
  }
  return all;
}
