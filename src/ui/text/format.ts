import { isRightToLeft } from './tags.js';

/** Nearer than this, the hour matters as much as the day. */
const SHOW_TIME_WITHIN_MS = 3 * 24 * 60 * 60 * 1000;

/** A number holds this many digits exactly. */
const EXACT_DIGITS = 15;

export interface Formats {
  number(value: number): string;
  /** Shows the currency's usual decimals, and more rather than round what will be charged. */
  price(amount: { price: string; currency: string }): string;
  /** Rounds to the currency's usual decimals. It is for comparing plans, never for what is charged. */
  roundedPrice(amount: number, currency: string): string;
  date(time: number, now: number): string;
}

/** An engine with no names of months for a language, as Chromium has none for Kazakh, calls October "M10". */
function dateFormat(locale: string, detail: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const named = new Intl.DateTimeFormat(locale, { month: 'short', ...detail });
  return /M\d\d/.test(named.format(0))
    ? new Intl.DateTimeFormat(locale, { ...detail, year: 'numeric', month: 'numeric' })
    : named;
}

export function createFormats(locale: string): Formats {
  // Making an Intl formatter takes milliseconds on a TV, so each is made once.
  const numberFormats = new Map<string, Intl.NumberFormat>();
  const usualDecimals = new Map<string, number>();
  const dateFormats = new Map<boolean, Intl.DateTimeFormat>();

  function numberFormat(currency?: string, minimumFractionDigits?: number): Intl.NumberFormat {
    const key = `${currency} ${minimumFractionDigits}`;
    const format =
      numberFormats.get(key) ||
      new Intl.NumberFormat(locale, currency ? { style: 'currency', currency, minimumFractionDigits } : {});
    numberFormats.set(key, format);
    return format;
  }

  /** Undefined for a currency that Intl refuses. */
  function money(amount: number, currency: string, decimals = 0): string | undefined {
    try {
      const usual = numberFormat(currency);
      const most = usualDecimals.get(currency) ?? usual.resolvedOptions().maximumFractionDigits ?? 0;
      usualDecimals.set(currency, most);
      const text = (decimals <= most ? usual : numberFormat(currency, Math.max(decimals, 2))).format(amount);
      // Without a left-to-right mark after it, US$ is drawn as $US.
      return isRightToLeft(locale) ? text.replace(/[A-Z][$£¥]/, '$&\u200e') : text;
    } catch {
      return undefined;
    }
  }

  return {
    number: (value) => numberFormat().format(value),
    price({ price, currency }) {
      // A Galaxy Store receipt may give none.
      if (!price) return '';
      const [whole = '', fraction = ''] = price.split('.');
      const decimals = fraction.replace(/0+$/, '').length;
      const exact = whole.length + decimals <= EXACT_DIGITS;
      return (exact && money(Number(price), currency, decimals)) || `${price} ${currency}`;
    },
    roundedPrice: (amount, currency) => money(amount, currency) || `${amount.toFixed(2)} ${currency}`,
    date(time, now) {
      const near = Math.abs(time - now) < SHOW_TIME_WITHIN_MS;
      const detail: Intl.DateTimeFormatOptions = near
        ? { hour: 'numeric', minute: '2-digit' }
        : { year: 'numeric' };
      const format = dateFormats.get(near) || dateFormat(locale, { day: 'numeric', ...detail });
      dateFormats.set(near, format);
      return format.format(time);
    },
  };
}
