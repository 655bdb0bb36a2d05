import type { Checkout, CheckoutError, Entitlement, OfferedProduct, Product } from '../index.js';
import { bestFor } from './text/choose-language.js';
import { comparePlan, type PlanComparison } from './text/compare-plans.js';
import { adviceKey, adviceText, supportCode } from './text/errors.js';
import type { Language } from './text/language.js';
import english from './text/languages/en.js';
import { localizeProduct, sellersTitles } from './text/localize-state.js';
import {
  accessText,
  buyText,
  descriptionOf,
  periodText,
  priceText,
  titleOf,
  trialDaysOf,
} from './text/offer.js';
import { termsOf, warningsOf } from './text/terms.js';
import { createText, localeFor, type Text } from './text/text.js';
import type { WordingOptions } from './types.js';

/** The words of our screens, in the viewer's language, for screens of your own. */
export interface Wording {
  /** The language's tag, and the way that it runs. */
  language: string;
  direction: 'ltr' | 'rtl';
  /** With `languagesOnDemand`, the words are English until this resolves. It never rejects. */
  ready?: Promise<void>;
  title(product: Product): string;
  description(product: Product): string | undefined;
  /** "$9.99". */
  amount(product: Product): string;
  /** "a month". */
  period(product: Product): string;
  /** "$9.99 a month". */
  price(product: Product): string;
  /** "Subscribe for $9.99 a month", or "Start free trial" if this viewer would get one. */
  buyLabel(product: Product): string;
  /** "7-day free trial", if this viewer would get one. */
  trial(product: OfferedProduct): string | undefined;
  /** A longer plan's price per month, and its saving over the other plans on sale. */
  compare(product: Product): PlanComparison;
  /** The sentences to show before paying, or why the product is not for sale. */
  terms(product: OfferedProduct): string[];
  /** "Renews Mar 15, 2030". */
  access(entitlement: Entitlement): string;
  /** What the viewer can do about an error, and a line that names it for support. */
  error(error: CheckoutError): { advice: string; code: string };
}

/** `createText`, with English always at hand. */
export function createTextWithEnglish(options: WordingOptions): Text {
  return createText({ ...options, languages: [...(options.languages || []), english] });
}

/** A screen waits this long for its language, and then opens in English. */
const LANGUAGE_WAIT_MS = 3000;

export interface TextSource {
  text: Text;
  /** Set while it is worth waiting for a translation. It never rejects. */
  loading?: Promise<void>;
}

/** The viewer's words. A translation on demand starts to load at once, and replaces `text` when it arrives. */
export function openText(options: WordingOptions): TextSource {
  const source: TextSource = { text: createTextWithEnglish(options) };
  const { languages = [], languagesOnDemand = [] } = options;
  const best = bestFor(localeFor(options.language), [...languages, english, ...languagesOnDemand]);
  if (!best || !('load' in best)) return source;
  source.loading = new Promise<void>((resolve) => {
    const timer = setTimeout(resolve, LANGUAGE_WAIT_MS);
    new Promise<{ default: Language }>((loaded) => loaded(best.load()))
      .then((loaded) => {
        source.text = createTextWithEnglish({ ...options, languages: [loaded.default, ...languages] });
      })
      .catch((error) => console.error(`The "${best.tag}" translation did not load.`, error))
      .then(() => {
        clearTimeout(timer);
        resolve();
      });
  }).then(() => {
    source.loading = undefined;
  });
  return source;
}

/**
 * The screens' sentences, for screens of your own.
 *
 * @example
 * const wording = createWording(checkout);
 * label.textContent = wording.price(product); // "$9.99 a month"
 */
export function createWording(checkout: Checkout, options: WordingOptions = {}): Wording {
  const source = openText(options);
  const wording = wordingIn(source.text, checkout);
  wording.ready = Promise.resolve(source.loading).then(() => {
    Object.assign(wording, wordingIn(source.text, checkout));
  });
  return wording;
}

function wordingIn(text: Text, checkout: Checkout): Wording {
  return {
    language: text.language.tag,
    direction: text.language.direction,
    title: (product) => titleOf(text, product),
    description: (product) => descriptionOf(text, product),
    amount: text.price,
    period: (product) => periodText(text, product),
    price: (product) => priceText(text, product),
    buyLabel: (product) => buyText(text, product),
    trial: (product) => (trialDaysOf(product) ? text.t('trial', { count: trialDaysOf(product) }) : undefined),
    compare: (product) =>
      comparePlan(
        text,
        product,
        checkout.getState().products.filter(({ presentation }) => !presentation?.hidden),
      ),
    terms(product) {
      const state = checkout.getState();
      const shown = localizeProduct(text, product, sellersTitles(text, state.products));
      const now = checkout.now();
      const unchecked = product.outsidePlansError ? [text.t('error.outsidePlans')] : [];
      return [
        ...termsOf(text, shown, state, now, 'app'),
        ...warningsOf(text, shown, state, now),
        ...unchecked,
      ];
    },
    access: (entitlement) => accessText(text, entitlement, checkout.now()),
    error: (error) => ({
      advice: adviceText(text, adviceKey(error, checkout.getState())),
      code: supportCode(text, error),
    }),
  };
}
