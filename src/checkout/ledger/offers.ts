import type { CheckoutError } from '../../base/error.js';
import type { ProductType } from '../../dpi/types.js';
import { groupPurchases } from './entitlements.js';
import type { LedgerEntry } from './ledger.js';
import { entitlementNames } from './products.js';
import type { Entitlement, OfferedProduct, Product, Subscription } from './types.js';

/** A subscriber is not sold a pass for the same entitlement. Someone with a pass can still subscribe. */
const LASTING: Record<ProductType, number> = {
  'limited-period': 1,
  subscription: 2,
  'non-consumable': 3,
  consumable: 3,
};

/** Outside plans that the viewer may have, though we could not read them. */
export interface UnknownPlans {
  error: CheckoutError;
  /** Absent when they may give anything. */
  entitlements?: string[];
}

/** What the TV knows beside the viewer's own ledger. */
export interface BesideLedger {
  unknownPlans?: UnknownPlans[];
  /** Other customers' renewing plans. */
  plansOfOthers?: LedgerEntry[];
}

/** What decides whether a product is on sale to a viewer. */
export interface Holder extends BesideLedger {
  active: Entitlement[];
  subscriptions: Subscription[];
  /** The invoices of the plans that another can replace. */
  replaceableIds: Set<string>;
  /** The products whose payment is on its way. */
  pendingIds: Set<string>;
  /** The products that the viewer has ever had. Absent until their history has been read. */
  boughtIds?: Set<string>;
}

type Offer = Omit<OfferedProduct, keyof Product>;

const orNone = <T>(list: T[]): T[] | undefined => (list.length ? list : undefined);

export function offersOf(products: Product[], holder: Holder): OfferedProduct[] {
  const { active, subscriptions, replaceableIds, pendingIds, boughtIds } = holder;
  const { unknownPlans = [], plansOfOthers = [] } = holder;
  const byProduct = groupPurchases(active, 'productId');
  const byName = groupPurchases(active, 'name');
  const pendingProducts = products.filter(({ id }) => pendingIds.has(id));

  function offerOf(product: Product): Offer {
    const { id, type, grant, cycle, replaces = [] } = product;
    if (type === 'consumable') return { owned: false, pending: pendingIds.has(id), trialEligible: false };

    const names = entitlementNames(grant);
    const asLasting = (other: { type: ProductType }): boolean => LASTING[other.type] >= LASTING[type];
    const sharesName = (others: string[]): boolean => others.some((name) => names.includes(name));
    const isReplaced = ({ productId, invoiceId }: Entitlement | Subscription): boolean =>
      productId !== id && replaces.includes(productId) && replaceableIds.has(invoiceId);
    const held = names.map((name) => byName.get(name)?.find((one) => asLasting(one) && !isReplaced(one)));
    // A bundle is on sale while any of it is missing.
    const access = byProduct.get(id)?.[0] || (held.every(Boolean) ? held[0] : undefined);

    const plans = subscriptions.filter(
      (plan) => (plan.productId === id || sharesName(plan.entitlements)) && !isReplaced(plan),
    );
    const toKeep = type === 'non-consumable';
    // Two plans that share an entitlement would both charge for it. A pass that adds something does not, but we
    // cannot tell what more an outside plan gives at its own store.
    const blockedBy = toKeep
      ? undefined
      : plans.find((plan) => plan.billedBy) ||
        plans.find(
          (plan) => type === 'subscription' || names.every((name) => plan.entitlements.includes(name)),
        );
    // While the monthly plan is on its way, the yearly one would be a second payment for the same thing.
    const paidFor =
      pendingIds.has(id) ||
      pendingProducts.some((other) => asLasting(other) && sharesName(entitlementNames(other.grant)));
    const offer: Offer = {
      owned: !!access,
      pending: !access && (paidFor || (!!blockedBy && !blockedBy.givesAccess && !blockedBy.transferred)),
      access,
      trialEligible: !!cycle?.trialDays && boughtIds?.has(id) === false,
      blockedBy,
      plansStillCharging: orNone(toKeep ? plans.filter((plan) => plan.mayCharge) : []),
    };
    if (toKeep || offer.owned || offer.pending || blockedBy) return offer;

    offer.plansReplaced = orNone(subscriptions.filter(isReplaced));
    offer.gift = names.map((name) => byName.get(name)?.find(({ source }) => source === 'gift')).find(Boolean);
    offer.planUnderOtherCustomer =
      plansOfOthers.some((plan) => plan.itemId === id || sharesName(entitlementNames(plan.grant))) ||
      undefined;
    offer.outsidePlansError = unknownPlans.find(({ entitlements }) =>
      sharesName(entitlements || names),
    )?.error;
    return offer;
  }
  return products.map((product) => Object.assign(offerOf(product), product));
}
