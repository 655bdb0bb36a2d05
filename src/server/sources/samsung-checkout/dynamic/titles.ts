import * as v from 'valibot';
import { CheckoutError } from '../../../../base/error.js';
import { asFields } from '../../../../base/fields.js';
import { withTimeout } from '../../../../base/timeout.js';
import { own } from '../../../../checkout/ledger/by-name.js';
import {
  grantOf,
  type ProductListing,
  type ProductTable,
  plainText,
  withPresentation,
} from '../../../../checkout/ledger/products.js';
import type { LocalizedText, Product, ProductPresentation } from '../../../../checkout/ledger/types.js';
import { dynamicProductsSchema, titleSchema } from '../../../../settings/dynamic-schema.js';
import { describeMistake } from '../../../../settings/mistakes.js';

/** Something of the seller's own to rent or buy. */
export interface DynamicTitle extends ProductPresentation {
  /** What `buy` takes, and `DynmcProductID`. It must differ from every other title's, and from every `ItemID`. */
  id: string;
  /** Samsung's payment sheet and the history get the English text, or else the first. */
  title: LocalizedText;
  image?: string;
  /** How long a rental runs, from delivery. Without it the title is owned for good. */
  rentalMinutes?: number;
  /** What it unlocks, or several; its `id` unless set. A rental and a purchase of one film may share it. */
  entitlement?: string | string[];
  /** By country code. It is on sale in these countries alone. */
  prices: Record<string, { price: string; currency: string }>;
}

export interface DynamicProduct {
  /** A list, or a function that gives the titles on sale in a country. */
  titles: DynamicTitle[] | ((country: string) => DynamicTitle[] | Promise<DynamicTitle[]>);
  shareCategory?: string;
  taxCategory?: string;
}

/** By the `ItemID` of the DPI product that the titles are sold under. */
export type DynamicProducts = Record<string, DynamicProduct>;

/** The option is checked as the settings file's would be. A lookup's titles are checked as they come. */
export const dynamicProductsOption = v.lazy((given) => {
  const lookups = Object.entries(asFields(given) ?? {}).filter(
    ([, product]) => typeof asFields(product)?.titles === 'function',
  );
  const blanked = lookups.map(([itemId, product]) => [itemId, { ...asFields(product), titles: [] }]);
  return v.pipe(
    v.unknown(),
    v.transform((products) => ({ ...(products as object), ...Object.fromEntries(blanked) })),
    dynamicProductsSchema,
    v.transform((checked) => ({ ...checked, ...Object.fromEntries(lookups) })),
  );
});

async function lookUp(
  { titles }: DynamicProduct,
  country: string,
  problems: CheckoutError[],
): Promise<DynamicTitle[]> {
  if (Array.isArray(titles)) return titles;
  try {
    const found = await withTimeout('The lookup of titles', Promise.resolve(titles(country)));
    return found.flatMap((title) => {
      const read = v.safeParse(titleSchema, title, { abortEarly: true, abortPipeEarly: true });
      if (read.success) return read.output;
      problems.push(
        new CheckoutError('unreadable-row', `Title ${title?.id}: ${describeMistake(read.issues[0])}`),
      );
      return [];
    });
  } catch (cause) {
    throw new CheckoutError('bad-response', "The seller's lookup gave no titles. Try again later.", {
      retryable: true,
      cause,
    });
  }
}

export function toProduct(
  itemId: string,
  parent: DynamicProduct,
  title: DynamicTitle,
  country: string,
): Product | undefined {
  const { id, rentalMinutes, entitlement = id } = title;
  const { shareCategory, taxCategory } = parent;
  const local = own(title.prices, country);
  if (!local) return undefined;
  const type = rentalMinutes ? 'limited-period' : 'non-consumable';
  const product: Product = {
    id,
    title: plainText(title.title) ?? id,
    type,
    ...local,
    periodMinutes: rentalMinutes,
    dynamic: { itemId, info: rentalMinutes ? 'rental' : 'purchase', shareCategory, taxCategory },
    grant: grantOf(undefined, id, type, entitlement),
  };
  // A title in one language is the product's own, and is not sent twice.
  return withPresentation(product, {
    ...title,
    title: typeof title.title === 'string' ? undefined : title.title,
  });
}

/** What is on sale under one DPI product in a country. */
export async function titlesOnSale(
  itemId: string,
  parent: DynamicProduct,
  country: string,
): Promise<ProductListing> {
  const problems: CheckoutError[] = [];
  const titles = await lookUp(parent, country, problems);
  return { products: titles.flatMap((title) => toProduct(itemId, parent, title, country) ?? []), problems };
}

/**
 * What each listed title unlocks, so that its owners follow a change as a product's do. A title from a lookup
 * keeps what it unlocked when it was ordered.
 */
export function titleGrants(dynamic: DynamicProducts): ProductTable {
  const listed = Object.values(dynamic).flatMap(({ titles }) => (Array.isArray(titles) ? titles : []));
  return Object.fromEntries(listed.map(({ id, entitlement }) => [id, { entitlement: entitlement ?? id }]));
}

/** Compares two exact decimals, so that `1.5` and `1.50` are one price. */
export function comparePrices(a: string, b: string): number {
  const places = Math.max(a.length, b.length);
  const scaled = (price: string): bigint => {
    const [whole, fraction = ''] = price.split('.');
    return BigInt(whole + fraction.padEnd(places, '0'));
  };
  return Math.sign(Number(scaled(a) - scaled(b)));
}

interface Priced {
  price: string;
  currency: string;
}

export function samePrice(a: Priced, b: Priced): boolean {
  return a.currency === b.currency && comparePrices(a.price, b.price) === 0;
}
