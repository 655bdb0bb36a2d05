import { CheckoutError } from '../../dpi/error.js';
import type { Item, Listing, ProductType } from '../../dpi/types.js';
import { own } from './by-name.js';
import type { Grant, Product, ProductSettings } from './types.js';

export type ProductTable = Record<string, ProductSettings> | undefined;

export interface ProductListing {
  products: Product[];
  problems: CheckoutError[];
  /** Why the products are only the last known ones. */
  error?: CheckoutError;
}

export function grantOf(table: ProductTable, itemId: string, type: ProductType, unlocks = itemId): Grant {
  const { balance, amount = 1, entitlement } = own(table, itemId) || {};
  const grant: Grant = {};
  if (entitlement || type !== 'consumable') grant.entitlement = entitlement || unlocks;
  // A subscription has no unapplied invoice, so nothing could make its credit happen only once.
  if (type === 'consumable' || (balance && type !== 'subscription')) {
    grant.credit = { balance: balance || itemId, amount };
  }
  return grant;
}

export function unknownType(itemId: string): CheckoutError {
  return new CheckoutError(
    'unknown-product-type',
    `${itemId} has an unknown ItemType, so it is neither sold nor applied. Check it in the DPI portal.`,
  );
}

export function toProductListing(table: ProductTable, { rows, problems }: Listing<Item>): ProductListing {
  const catalog: ProductListing = { products: [], problems: problems.slice() };
  for (const item of rows) {
    const { id, type } = item;
    if (type === 'unknown') {
      catalog.problems.push(unknownType(id));
      continue;
    }
    const { image, description = item.description } = own(table, id) || {};
    const product: Product = { ...item, type, description, image, grant: grantOf(table, id, type) };
    catalog.products.push(product);
  }
  return catalog;
}
