import { own } from '../../checkout/ledger/by-name.js';
import type { ProductTable } from '../../checkout/ledger/products.js';
import type { DynamicProducts } from './types.js';

/**
 * Adds what each listed title unlocks to the products' settings, so that its owners follow a change as a
 * product's do. A title from a lookup keeps what it unlocked when it was ordered.
 */
export function withTitleGrants(products: ProductTable, dynamic: DynamicProducts): ProductTable {
  const listed = Object.values(dynamic).flatMap(({ titles }) => (Array.isArray(titles) ? titles : []));
  const grants = listed
    .filter(({ id }) => !own(products, id))
    .map(({ id, entitlement }) => [id, { entitlement: entitlement ?? id }]);
  return { ...products, ...Object.fromEntries(grants) };
}
