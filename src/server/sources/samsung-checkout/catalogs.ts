import { CheckoutError, toCheckoutError } from '../../../base/error.js';
import { withTimeout } from '../../../base/timeout.js';
import type { Backend } from '../../../checkout/engine/ports.js';
import type { ProductListing } from '../../../checkout/ledger/products.js';
import type { Product } from '../../../checkout/ledger/types.js';
import { briefWait } from '../../platform/waiting.js';
import type { SamsungConfig } from './options.js';

/** However many TVs ask, DPI is asked no more often than this about a failure or a missing product. */
const RETRY_MS = 3000;
/** For a page that can do without the catalog. */
const OPTIONAL_WAIT_MS = 1000;

interface Attempt {
  at: number;
  /** The last that DPI gave, which a failure leaves in place. */
  catalog?: ProductListing;
  error?: CheckoutError;
}

interface Refresh {
  finished: Promise<void>;
  finishedOrSlow: Promise<unknown>;
}

export interface Catalogs {
  /** With DPI slow, the last known one. With DPI down, that with `error` set. */
  of(country: string): Promise<ProductListing>;
  product(country: string, productId: string): Promise<Product>;
  /** Whatever is known after a short wait, which may be nothing. It never rejects. */
  known(country: string): Promise<Product[]>;
}

/** A country is two capitals, which bounds both tables. */
export function createCatalogs(engine: Backend, { zone, now, catalogSeconds }: SamsungConfig): Catalogs {
  const attempts = new Map<string, Attempt>();
  const refreshes = new Map<string, Refresh>();
  const keepMs = catalogSeconds * 1000;
  const retryMs = Math.min(keepMs, RETRY_MS);

  async function load(country: string): Promise<void> {
    const outcome = await engine.catalog({ zone, country }).then(
      (catalog) => ({ catalog }),
      (cause) => ({ catalog: attempts.get(country)?.catalog, error: toCheckoutError(cause) }),
    );
    attempts.set(country, { at: now(), ...outcome });
    refreshes.delete(country);
  }

  function refresh(country: string): Refresh {
    let underWay = refreshes.get(country);
    if (!underWay) {
      const finished = load(country);
      underWay = { finished, finishedOrSlow: briefWait(finished) };
      refreshes.set(country, underWay);
    }
    return underWay;
  }

  async function read(country: string, maxAgeMs: number, mustWait: boolean): Promise<ProductListing> {
    const last = attempts.get(country);
    const failed = last?.error || last?.catalog?.problems.some(({ retryable }) => retryable);
    if (!last || Math.abs(now() - last.at) >= (failed ? retryMs : maxAgeMs)) {
      const { finished, finishedOrSlow } = refresh(country);
      await (mustWait || !last?.catalog ? finished : finishedOrSlow);
    }
    const { catalog, error } = attempts.get(country) as Attempt;
    if (!catalog) throw error;
    return { ...catalog, error };
  }

  // A seller who keeps catalogs for no time wants DPI's own answer every time.
  const of = (country: string): Promise<ProductListing> => read(country, keepMs, keepMs === 0);

  return {
    of,
    async known(country) {
      await withTimeout('The catalog', of(country), OPTIONAL_WAIT_MS).catch(() => {});
      return attempts.get(country)?.catalog?.products ?? [];
    },
    async product(country, productId) {
      const find = ({ products }: ProductListing): Product | undefined =>
        products.find(({ id }) => id === productId);
      // The TV may have its list from an instance that asked DPI later than this one did.
      const product = find(await of(country)) ?? find(await read(country, retryMs, true));
      if (product) return product;
      throw new CheckoutError('unknown-product', `${productId} is not on sale in ${country}.`);
    },
  };
}
