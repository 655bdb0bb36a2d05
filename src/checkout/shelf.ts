import { type CheckoutError, toCheckoutError } from '../dpi/error.js';
import type { Backend, Cache, Viewer } from './ports.js';
import { type SingleFlight, singleFlight } from './single-flight.js';
import { isProduct } from './stored-shapes.js';
import type { Product } from './types.js';

/** The catalog of one country and zone, as far as it is known. */
export interface Shelf {
  products: Product[];
  /** Every page is there, if only from an earlier launch. */
  complete: boolean;
  /** What is there came from DPI during this launch. */
  fresh: boolean;
  error?: CheckoutError;
  problems: CheckoutError[];
  refresh: SingleFlight;
}

export function openShelf(viewer: Viewer, backend: Backend, cache: Cache, changed: () => void): Shelf {
  const key = `catalog:${viewer.zone}:${viewer.country}`;
  const cached = cache.get(key);
  const usable = Array.isArray(cached) && cached.every(isProduct);

  function showPage(products: Product[]): void {
    // Early pages beat an empty screen, but not a whole catalog. After the first, they come in doublings.
    if (shelf.complete || products.length < shelf.products.length * 2) return;
    Object.assign(shelf, { products, fresh: true });
    changed();
  }

  async function load(): Promise<void> {
    try {
      const { products, problems, error } = await backend.catalog(
        viewer,
        shelf.complete ? undefined : showPage,
      );
      Object.assign(shelf, { products, problems, complete: true, fresh: !error, error });
      cache.set(key, products);
    } catch (cause) {
      shelf.error = toCheckoutError(cause);
    }
  }

  const shelf: Shelf = {
    products: usable ? cached : [],
    complete: usable,
    fresh: false,
    problems: [],
    refresh: singleFlight(load, changed),
  };
  return shelf;
}
