import { tvLocale } from '../../tv/shell.js';

/** Nearer than this, the hour matters as much as the day. */
const SHOW_TIME_WITHIN_MS = 3 * 24 * 60 * 60 * 1000;

/** A number holds this many digits exactly. */
const EXACT_DIGITS = 15;

const locale = tvLocale();
const rightToLeft = /^(ar|fa|he|ur)\b/.test(locale);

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

export function formatNumber(value: number): string {
  return numberFormat().format(value);
}

/** Shows the currency's usual decimals, and more rather than round what will be charged. */
function spellPrice(price: string, currency: string): string {
  const [whole = '', fraction = ''] = price.split('.');
  const decimals = fraction.replace(/0+$/, '').length;
  const plain = `${price} ${currency}`;
  if (whole.length + decimals > EXACT_DIGITS) return plain;
  try {
    const usual = numberFormat(currency);
    const most = usualDecimals.get(currency) ?? usual.resolvedOptions().maximumFractionDigits ?? 0;
    usualDecimals.set(currency, most);
    const fits = decimals <= most;
    const text = (fits ? usual : numberFormat(currency, Math.max(decimals, 2))).format(Number(price));
    // Without a left-to-right mark after it, US$ is drawn as $US.
    return rightToLeft ? text.replace(/[A-Z][$£¥]/, '$&\u200e') : text;
  } catch {
    return plain;
  }
}

export function formatPrice({ price, currency }: { price: string; currency: string }): string {
  // A Galaxy Store receipt may give none.
  return price ? spellPrice(price, currency) : '';
}

/** The first formatter loads data that the next ones share. Call it while there is nothing to draw. */
export function warmUpFormats(): void {
  numberFormat();
  spellPrice('0', 'USD');
}

export function formatDate(time: number, now: number): string {
  const near = Math.abs(time - now) < SHOW_TIME_WITHIN_MS;
  const detail: Intl.DateTimeFormatOptions = near
    ? { hour: 'numeric', minute: '2-digit' }
    : { year: 'numeric' };
  const format =
    dateFormats.get(near) || new Intl.DateTimeFormat(locale, { month: 'short', day: 'numeric', ...detail });
  dateFormats.set(near, format);
  return format.format(time);
}

/** A balance's name in the settings is also its label: `gold_coins` reads "Gold coins". */
export function formatBalanceName(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replace(/_/g, ' ');
}
