import type { PriceShapes } from '../src/app/text/price-shapes.js';
import { MARKETS } from '../src/sandbox/prices.js';

/** Where each language is at home. Arabic is left out, because engines disagree on its digits. */
const COUNTRIES: Record<string, string[]> = {
  de: ['AT', 'CH', 'DE', 'LU'],
  en: ['AU', 'CA', 'GB', 'IE', 'IN', 'NZ', 'SG', 'US', 'ZA'],
  es: ['AR', 'CL', 'CO', 'ES', 'GT', 'MX', 'PA', 'PE', 'US'],
  fr: ['BE', 'CA', 'CH', 'FR', 'LU'],
  it: ['CH', 'IT'],
  ko: ['KR'],
  pt: ['BR', 'PT'],
};

/** Dearer prices are rare, and are left to the TV's formatter. */
const MOST_DOLLARS = 500;

/** Asks this machine's `Intl` how a language's countries spell their own currencies. */
export function priceShapesOf(language: string): PriceShapes {
  const all: PriceShapes = {};
  for (const [country, { currency, rate }] of MARKETS) {
    if (!COUNTRIES[language]?.includes(country)) continue;
    const locale = `${language}-${country}`;
    const { format } = new Intl.NumberFormat(locale, { style: 'currency', currency });
    const shapes: string[] = [];
    for (let price = 1; price <= MOST_DOLLARS * rate; price *= 10)
      shapes.push(format(price).replace('1', '0'));
    all[locale] = [currency, ...shapes];
  }
  return all;
}
