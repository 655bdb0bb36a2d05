import type { ProductType } from '../../dpi/types.js';
import { groupPurchases } from './entitlements.js';
import { entitlementNames } from './products.js';
import type { Entitlement, OfferedProduct, Product, Subscription } from './types.js';

/** A subscriber is not sold a pass for the same entitlement. Someone with a pass can still subscribe. */
const LASTING: Record<ProductType, number> = {
  'limited-period': 1,
  subscription: 2,
  'non-consumable': 3,
  consumable: 3,
};

/** What decides whether a product is on sale to a viewer. */
export interface Holder {
  active: Entitlement[];
  subscriptions: Subscription[];
  /** The products whose payment is on its way. */
  pendingIds: Set<string>;
  /** The products that the viewer has ever had. Absent until their history has been read. */
  boughtIds?: Set<string>;
}

export function offersOf(products: Product[], holder: Holder): OfferedProduct[] {
  const { active, subscriptions, pendingIds, boughtIds } = holder;
  const byProduct = groupPurchases(active, 'productId');
  const byName = groupPurchases(active, 'name');
  const pendingProducts = products.filter(({ id }) => pendingIds.has(id));

  function offerOf(product: Product): Omit<OfferedProduct, keyof Product> {
    const { id, type, grant, cycle } = product;
    if (type === 'consumable') return { owned: false, pending: pendingIds.has(id), trialEligible: false };

    const names = entitlementNames(grant);
    const asLasting = (other: { type: ProductType }): boolean => LASTING[other.type] >= LASTING[type];
    const sharesName = (others: string[]): boolean => others.some((name) => names.includes(name));
    const held = names.map((name) => byName.get(name)?.find(asLasting));
    // A bundle is on sale while any of it is missing.
    const access = byProduct.get(id)?.[0] || (held.every(Boolean) ? held[0] : undefined);

    const plans = subscriptions.filter((plan) => plan.productId === id || sharesName(plan.entitlements));
    const toKeep = type === 'non-consumable';
    // Two plans that share an entitlement would both charge for it. A pass that adds something does not.
    const blockedBy = toKeep
      ? undefined
      : plans.find(
          (plan) => type === 'subscription' || names.every((name) => plan.entitlements.includes(name)),
        );
    const charging = toKeep ? plans.filter((plan) => plan.mayCharge) : [];
    // While the monthly plan is on its way, the yearly one would be a second payment for the same thing.
    const paidFor =
      pendingIds.has(id) ||
      pendingProducts.some((other) => asLasting(other) && sharesName(entitlementNames(other.grant)));
    return {
      owned: !!access,
      pending: !access && (paidFor || (!!blockedBy && !blockedBy.givesAccess)),
      access,
      trialEligible: !!cycle?.trialDays && boughtIds?.has(id) === false,
      blockedBy,
      plansStillCharging: charging.length ? charging : undefined,
    };
  }
  return products.map((product) => Object.assign(offerOf(product), product));
}
