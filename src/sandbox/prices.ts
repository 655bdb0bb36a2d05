import type { SandboxProduct } from './types.js';

/** Each currency in Samsung's guide: its rough units to the dollar, its decimals, and its countries. */
const CURRENCIES: Record<string, [rate: number, decimals: number, countries: string]> = {
  AED: [3.67, 2, 'AE'],
  ARS: [950, 2, 'AR'],
  AUD: [1.5, 2, 'AU'],
  BGN: [1.8, 2, 'BG'],
  BRL: [5.4, 2, 'BR'],
  CAD: [1.36, 2, 'CA'],
  CHF: [0.88, 2, 'CH'],
  CLP: [930, 0, 'CL'],
  COP: [4100, 2, 'CO'],
  CZK: [23, 2, 'CZ'],
  DKK: [6.9, 2, 'DK FO GL'],
  EUR: [0.92, 2, 'AT AX BE DE EE ES FI FR GR IE IT LT LU LV NL PT RO SI SK'],
  GBP: [0.79, 2, 'GB GG IM JE'],
  GTQ: [7.8, 2, 'GT'],
  HKD: [7.8, 2, 'HK'],
  HRK: [7, 2, 'HR'],
  HUF: [360, 2, 'HU'],
  IDR: [15800, 2, 'ID'],
  ILS: [3.7, 2, 'IL'],
  INR: [83, 2, 'IN'],
  JOD: [0.709, 3, 'JO'],
  KRW: [1350, 0, 'KR'],
  KZT: [470, 2, 'KZ'],
  MXN: [18, 2, 'MX'],
  MYR: [4.6, 2, 'MY'],
  NOK: [10.7, 2, 'NO'],
  NZD: [1.65, 2, 'NZ'],
  PEN: [3.75, 2, 'PE'],
  PHP: [57, 2, 'PH'],
  PLN: [4, 2, 'PL'],
  RUB: [90, 2, 'RU'],
  SAR: [3.75, 2, 'SA'],
  SEK: [10.5, 2, 'SE'],
  SGD: [1.34, 2, 'SG'],
  THB: [35, 2, 'TH'],
  TRY: [33, 2, 'TR'],
  TWD: [32, 2, 'TW'],
  UAH: [41, 2, 'UA'],
  USD: [1, 2, 'PA US'],
  VND: [25000, 0, 'VN'],
  ZAR: [18, 2, 'ZA'],
};

export interface Market {
  currency: string;
  rate: number;
  decimals: number;
}

/** By country code. */
export const MARKETS = new Map<string, Market>();
for (const [currency, [rate, decimals, countries]] of Object.entries(CURRENCIES)) {
  for (const country of countries.split(' ')) MARKETS.set(country, { currency, rate, decimals });
}

export function isDecimal(text: unknown): text is string {
  return typeof text === 'string' && /^\d+(\.\d+)?$/.test(text);
}

/** Rounds as a shop would: 9.49 and 1,290, not 9.1908 and 1,336.5. */
function shopPrice(amount: number, decimals: number): number {
  if (amount === 0) return 0;
  if (amount >= 100 || decimals === 0) return Math.ceil(Number(amount.toPrecision(3)));
  const step = amount < 3 ? 0.1 : 0.5;
  return Math.ceil(amount / step) * step - (decimals === 3 ? 0.005 : 0.01);
}

export function localPrice(product: SandboxProduct, country: string, market: Market): string {
  const exact = product.prices?.[country];
  if (exact !== undefined) return exact;
  if (market.currency === 'USD') return product.price;
  return shopPrice(Number(product.price) * market.rate, market.decimals).toFixed(market.decimals);
}
