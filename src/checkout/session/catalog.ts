import { type CheckoutError, toCheckoutError } from '../../base/error.js';
import type { Backend, Viewer } from '../engine/ports.js';
import { isProduct } from '../ledger/stored-shapes.js';
import type { Product } from '../ledger/types.js';
import type { Cache } from './cache.js';
import { type SingleFlight, singleFlight } from './single-flight.js';

/** The catalog of one country and zone, as far as it is known. */
export interface Catalog {
  products: Product[];
  /** Every page is there, if only from an earlier launch. */
  complete: boolean;
  /** What is there came from DPI during this launch. */
  fresh: boolean;
  error?: CheckoutError;
  problems: CheckoutError[];
  refresh: SingleFlight;
}

export function openCatalog(viewer: Viewer, backend: Backend, cache: Cache, changed: () => void): Catalog {
  const key = `catalog:${viewer.zone}:${viewer.country}`;
  const cached = cache.get(key);
  const usable = Array.isArray(cached) && cached.every(isProduct);

  function showPage(products: Product[]): void {
    // Early pages beat an empty screen, but not a whole catalog. After the first, they come in doublings.
    if (catalog.complete || products.length < catalog.products.length * 2) return;
    Object.assign(catalog, { products, fresh: true });
    changed();
  }

  async function load(): Promise<void> {
    try {
      const { products, problems, error } = await backend.catalog(
        viewer,
        catalog.complete ? undefined : showPage,
      );
      Object.assign(catalog, { products, problems, complete: true, fresh: !error, error });
      cache.set(key, products);
    } catch (cause) {
      catalog.error = toCheckoutError(cause);
    }
  }

  const catalog: Catalog = {
    products: usable ? cached.map(backend.withCurrentSettings) : [],
    complete: usable,
    fresh: false,
    problems: [],
    refresh: singleFlight(load, changed),
  };
  return catalog;
}
