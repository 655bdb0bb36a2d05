import type { OfferedProduct } from '../../index.js';
import type { Text } from '../text/text.js';
import type { RailSettings } from '../types.js';

export interface Rail {
  /** What the cursor knows it by. */
  name: string;
  title: string;
  products: OfferedProduct[];
}

/**
 * The seller's rails, then the other products in one rail for each type and one for the seller's own titles,
 * in the order in which the catalog first mentions them. No rail is empty.
 */
export function groupIntoRails(
  all: OfferedProduct[],
  settings: RailSettings[] | undefined,
  text: Text,
): Rail[] {
  const shown = all.filter(({ presentation }) => !presentation?.hidden);
  const byId = new Map(shown.map((product) => [product.id, product]));
  const placed = new Set<OfferedProduct>();
  const rails = (settings || []).map(({ title, products: ids }, index): Rail => {
    const products = [...new Set(ids)].map((id) => byId.get(id)).filter((product) => product !== undefined);
    for (const product of products) placed.add(product);
    return { name: `rail-${index}`, title: text.localize(title), products };
  });
  for (const product of shown) {
    if (placed.has(product)) continue;
    const name = product.dynamic ? 'dynamic' : product.type;
    const rail = rails.find((known) => known.name === name);
    if (rail) rail.products.push(product);
    else rails.push({ name, title: text.t(`rail.${name}`), products: [product] });
  }
  return rails.filter(({ products }) => products.length > 0);
}
