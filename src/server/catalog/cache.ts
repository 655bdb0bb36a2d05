import type { Backend } from '../../checkout/engine/ports.js';
import type { ProductListing } from '../../checkout/ledger/products.js';
import type { Product } from '../../checkout/ledger/types.js';
import { CheckoutError, toCheckoutError } from '../../dpi/error.js';
import type { ServerConfig } from '../config.js';

/** However many TVs ask, DPI is asked no more often than this about a failure or a missing product. */
const RETRY_MS = 3000;

interface Attempt {
  at: number;
  /** The last that DPI gave, which a failure leaves in place. */
  catalog?: ProductListing;
  error?: CheckoutError;
}

export interface Catalogs {
  /** With DPI down, the last known one, with `error` set. */
  of(country: string): Promise<ProductListing>;
  product(country: string, productId: string): Promise<Product>;
}

/** A country is two capitals, which bounds both tables. */
export function createCatalogs(engine: Backend, { zone, now, catalogSeconds }: ServerConfig): Catalogs {
  const attempts = new Map<string, Attempt>();
  const loading = new Map<string, Promise<Attempt>>();
  const keepMs = catalogSeconds * 1000;
  const retryMs = Math.min(keepMs, RETRY_MS);

  async function load(country: string): Promise<Attempt> {
    const outcome = await engine.catalog({ zone, country }).then(
      (catalog) => ({ catalog }),
      (cause) => ({ catalog: attempts.get(country)?.catalog, error: toCheckoutError(cause) }),
    );
    const attempt = { at: now(), ...outcome };
    attempts.set(country, attempt);
    loading.delete(country);
    return attempt;
  }

  async function of(country: string, maxAgeMs = keepMs): Promise<ProductListing> {
    let attempt = attempts.get(country);
    const failed = attempt?.error || attempt?.catalog?.problems.some(({ retryable }) => retryable);
    if (!attempt || Math.abs(now() - attempt.at) >= (failed ? retryMs : maxAgeMs)) {
      const shared = loading.get(country) ?? load(country);
      loading.set(country, shared);
      attempt = await shared;
    }
    if (!attempt.catalog) throw attempt.error;
    return { ...attempt.catalog, error: attempt.error };
  }

  return {
    of,
    async product(country, productId) {
      const find = ({ products }: ProductListing): Product | undefined =>
        products.find(({ id }) => id === productId);
      // The TV may have its list from an instance that asked DPI later than this one did.
      const product = find(await of(country)) ?? find(await of(country, retryMs));
      if (product) return product;
      throw new CheckoutError('unknown-product', `${productId} is not on sale in ${country}.`);
    },
  };
}
