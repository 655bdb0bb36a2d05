import type { OfferedProduct } from '../../checkout/types.js';
import type { ProductType } from '../../dpi/types.js';

export interface Rail {
  name: ProductType;
  products: OfferedProduct[];
}

/** One rail for each type, in the order in which the catalog first mentions them. */
export function groupIntoRails(products: OfferedProduct[]): Rail[] {
  const rails: Rail[] = [];
  for (const product of products) {
    const rail = rails.find(({ name }) => name === product.type);
    if (rail) rail.products.push(product);
    else rails.push({ name: product.type, products: [product] });
  }
  return rails;
}
