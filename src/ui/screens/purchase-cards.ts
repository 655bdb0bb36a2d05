import type { CheckoutState, Entitlement, OfferedProduct, ProductType, Subscription } from '../../index.js';
import { isCancellable } from '../text/offer.js';

/** A purchase that gives access, or a plan that may be charged again, or both. */
export interface PurchaseCard {
  /** Its invoice's. */
  id: string;
  held: Entitlement | Subscription;
  type: ProductType;
  access?: Entitlement;
  plan?: Subscription;
  product?: OfferedProduct;
}

/** One card for each invoice, with what can be cancelled first. It needs no catalog. */
export function purchaseCards({ subscriptions, activePurchases, products }: CheckoutState): PurchaseCard[] {
  const onSale = new Map(products.map((product) => [product.id, product]));
  const accessBy = new Map(activePurchases.map((access) => [access.invoiceId, access]));
  const cards = new Map<string, PurchaseCard>();
  const planBy = new Map(subscriptions.map((plan) => [plan.invoiceId, plan]));
  function add(held: Entitlement | Subscription): void {
    const id = held.invoiceId;
    if (cards.has(id)) return;
    const access = accessBy.get(id);
    cards.set(id, {
      id,
      held,
      access,
      plan: planBy.get(id),
      type: access?.type || 'subscription',
      product: onSale.get(held.productId),
    });
  }
  for (const held of [...subscriptions.filter(isCancellable), ...activePurchases, ...subscriptions])
    add(held);
  return [...cards.values()];
}
