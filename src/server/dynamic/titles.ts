import * as v from 'valibot';
import { CheckoutError } from '../../base/error.js';
import { withTimeout } from '../../base/timeout.js';
import { own } from '../../checkout/ledger/by-name.js';
import { grantOf, type ProductListing, plainText, withPresentation } from '../../checkout/ledger/products.js';
import type { Product } from '../../checkout/ledger/types.js';
import { dynamicProductsSchema, titleSchema } from '../../settings/dynamic-schema.js';
import { settingsError } from '../../settings/error.js';
import { describeMistake } from '../../settings/mistakes.js';
import type { DynamicProduct, DynamicProducts, DynamicTitle } from './types.js';

/** Checks the option as the settings file's would be. A lookup's titles are checked as they come. */
export function checkDynamicProducts(products: DynamicProducts, source: string): DynamicProducts {
  const lookups = Object.entries(products).filter(([, product]) => typeof product?.titles === 'function');
  const blanked = Object.fromEntries(
    lookups.map(([itemId, product]) => [itemId, { ...product, titles: [] }]),
  );
  const schema = v.object({ dynamicProducts: dynamicProductsSchema });
  const read = v.safeParse(
    schema,
    { dynamicProducts: { ...products, ...blanked } },
    { abortPipeEarly: true },
  );
  if (!read.success) throw settingsError(source, ...read.issues.map(describeMistake));
  return { ...read.output.dynamicProducts, ...Object.fromEntries(lookups) };
}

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
