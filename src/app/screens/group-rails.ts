import type { OfferedProduct } from '../../checkout/ledger/types.js';
import type { ProductType } from '../../dpi/types.js';

export interface Rail {
  name: ProductType | 'dynamic';
  products: OfferedProduct[];
}

/** One rail for each type and one for the seller's own titles, in the order in which the catalog first mentions them. */
export function groupIntoRails(products: OfferedProduct[]): Rail[] {
  const rails: Rail[] = [];
  for (const product of products) {
    const name = product.dynamic ? 'dynamic' : product.type;
    const rail = rails.find((known) => known.name === name);
    if (rail) rail.products.push(product);
    else rails.push({ name, products: [product] });
  }
  return rails;
}
