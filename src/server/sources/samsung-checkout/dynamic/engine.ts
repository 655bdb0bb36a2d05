import { CheckoutError, toCheckoutError } from '../../../../base/error.js';
import { createEngine, type EngineOptions } from '../../../../checkout/engine/engine.js';
import type { Backend } from '../../../../checkout/engine/ports.js';
import { own } from '../../../../checkout/ledger/by-name.js';
import type { ProductListing } from '../../../../checkout/ledger/products.js';
import type { DpiClient } from '../../../../dpi/client.js';
import { type DynamicProducts, titlesOnSale } from './titles.js';

/** A dynamic product's ItemType is not public, so it is given one that the engine's catalog keeps. */
function keepingDynamicItems(dpi: DpiClient, dynamic: DynamicProducts): DpiClient {
  return {
    ...dpi,
    async listItems(country) {
      const listing = await dpi.listItems(country);
      const rows = listing.rows.map((row) =>
        own(dynamic, row.id) ? { ...row, type: 'consumable' as const } : row,
      );
      return { ...listing, rows };
    },
  };
}

/** Puts each dynamic product's titles in its place. One that DPI does not sell in a country has none there. */
async function withTitles(
  catalog: ProductListing,
  dynamic: DynamicProducts,
  country: string,
): Promise<ProductListing> {
  const products = catalog.products.filter(({ id }) => !own(dynamic, id));
  const problems = [...catalog.problems];
  const taken = new Set(catalog.products.map(({ id }) => id));
  for (const { id } of catalog.products) {
    const parent = own(dynamic, id);
    if (!parent) continue;
    // A lookup that is down closes no more than its own rail.
    const titles = await titlesOnSale(id, parent, country).catch((cause) => ({
      products: [],
      problems: [toCheckoutError(cause)],
    }));
    problems.push(...titles.problems);
    for (const title of titles.products) {
      if (taken.has(title.id))
        problems.push(new CheckoutError('unreadable-row', `Title ${title.id} has another product's ID.`));
      else products.push(title);
      taken.add(title.id);
    }
  }
  return { products, problems };
}

/** The engine, selling the seller's own titles too. */
export function createDynamicEngine(options: EngineOptions, dynamic: DynamicProducts): Backend {
  const engine = createEngine({
    ...options,
    dpi: (zone) => keepingDynamicItems(options.dpi(zone), dynamic),
  });
  return {
    ...engine,
    catalog: async (viewer) => withTitles(await engine.catalog(viewer), dynamic, viewer.country),
  };
}
