import type { ProductType } from '../../dpi/types.js';
import { groupPurchases } from './entitlements.js';
import type { Entitlement, OfferedProduct, Product } from './types.js';

/** A purchase takes another product off sale only if it is as lasting: a day pass may be upgraded. */
const LASTING: Record<ProductType, number> = {
  'limited-period': 1,
  subscription: 2,
  'non-consumable': 3,
  consumable: 3,
};

export function offersOf(
  products: Product[],
  active: Entitlement[],
  pendingIds: Set<string>,
): OfferedProduct[] {
  const byProduct = groupPurchases(active, 'productId');
  const byName = groupPurchases(active, 'name');
  // While the monthly plan is on its way, the yearly one would be a second payment for the same thing.
  const pendingByName = new Map<string | undefined, number>();
  for (const { id, type, grant } of products) {
    if (!pendingIds.has(id) || !grant.entitlement) continue;
    pendingByName.set(grant.entitlement, Math.max(LASTING[type], pendingByName.get(grant.entitlement) || 0));
  }

  return products.map((product) => {
    const { id, type, grant } = product;
    const repeatable = type === 'consumable';
    const access = repeatable
      ? undefined
      : byProduct.get(id)?.[0] ||
        byName.get(grant.entitlement || '')?.find((held) => LASTING[held.type] >= LASTING[type]);
    const covered = !repeatable && (pendingByName.get(grant.entitlement) || 0) >= LASTING[type];
    return Object.assign(
      { owned: !!access, pending: !access && (pendingIds.has(id) || covered), access },
      product,
    );
  });
}
