import { CheckoutError } from '../../base/error.js';
import type { Item, Listing, ProductType } from '../../dpi/types.js';
import { own } from './by-name.js';
import type { Grant, LocalizedText, Product, ProductSettings } from './types.js';

export type ProductTable = Record<string, ProductSettings> | undefined;

export interface ProductListing {
  products: Product[];
  problems: CheckoutError[];
  /** Why the products are only the last known ones. */
  error?: CheckoutError;
}

/**
 * Every entitlement that a grant gives: none, one, or a bundle's.
 *
 * @example
 * ```ts
 * const givesPremium = entitlementNames(product.grant).includes('premium');
 * ```
 */
export function entitlementNames(grant: Grant | undefined): string[] {
  return grant?.entitlements || (grant?.entitlement ? [grant.entitlement] : []);
}

export function grantOf(
  table: ProductTable,
  itemId: string,
  type: ProductType,
  unlocks: string | string[] = itemId,
): Grant {
  const { balance, amount = 1, entitlement } = own(table, itemId) || {};
  const names = Array.from(
    new Set(([] as string[]).concat(entitlement || (type === 'consumable' ? [] : unlocks))),
  );
  const grant: Grant = {};
  if (names.length) grant.entitlement = names[0];
  if (names.length > 1) grant.entitlements = names;
  // A subscription has no unapplied invoice, so nothing could make its credit happen only once.
  if (type === 'consumable' || (balance && type !== 'subscription')) {
    grant.credit = { balance: balance || itemId, amount };
  }
  return grant;
}

/** For a reader whose language is not known: the English text, or else the first. */
export function plainText(text: LocalizedText | undefined): string | undefined {
  return typeof text === 'object' && text ? (text.en ?? Object.values(text)[0]) : text;
}

/** The product as the seller's settings show it. */
export function withPresentation(product: Product, settings: ProductSettings = {}): Product {
  const { title, description, hidden, open, openLabel, image = product.image } = settings;
  const shown = { ...product, image, description: plainText(description) ?? product.description };
  if (title || typeof description === 'object' || hidden || open || openLabel) {
    shown.presentation = { title, description, hidden, open, openLabel };
  }
  return shown;
}

/** A row of DPI's catalog, with all that the seller's settings say of it. */
export function withSettings(item: Omit<Product, 'grant'>, table: ProductTable): Product {
  const { id, type } = item;
  const settings = own(table, id);
  const replaces = type === 'subscription' ? settings?.replaces : undefined;
  return withPresentation(
    { ...item, presentation: undefined, replaces, grant: grantOf(table, id, type) },
    settings,
  );
}

export function unknownType(itemId: string): CheckoutError {
  return new CheckoutError(
    'unknown-product-type',
    `${itemId} has an unknown ItemType, so it is neither sold nor applied. Check it in the DPI portal.`,
  );
}

function ignoredBalance(itemId: string): CheckoutError {
  return new CheckoutError(
    'invalid-settings',
    `${itemId} is a subscription, which cannot add to a balance. Remove its "balance", or sell a consumable.`,
  );
}

function ignoredReplaces(itemId: string): CheckoutError {
  return new CheckoutError(
    'invalid-settings',
    `${itemId} is not a subscription, so it cannot replace a plan. Remove its "replaces".`,
  );
}

export function toProductListing(table: ProductTable, { rows, problems }: Listing<Item>): ProductListing {
  const listing: ProductListing = { products: [], problems: problems.slice() };
  for (const item of rows) {
    const { id, type } = item;
    if (type === 'unknown') {
      listing.problems.push(unknownType(id));
      continue;
    }
    const settings = own(table, id) || {};
    if (type === 'subscription' && settings.balance) listing.problems.push(ignoredBalance(id));
    if (type !== 'subscription' && settings.replaces?.length) listing.problems.push(ignoredReplaces(id));
    listing.products.push(withSettings({ ...item, type }, table));
  }
  return listing;
}
