import { type CheckoutError, toCheckoutError } from '../../base/error.js';
import type { Zone } from '../../dpi/types.js';
import { type Account, openAccount } from './account.js';
import { type Catalog, openCatalog } from './catalog.js';
import type { SessionPorts } from './ports.js';

/** Who is in front of the TV, and what we hold for them. */
export interface CurrentViewer {
  country?: string;
  zone?: Zone;
  catalog?: Catalog;
  account?: Account;
  /** Why this TV cannot sell. */
  error?: CheckoutError;
}

/** Asks the TV who is there, and starts loading what is new. While nothing has changed, it returns `before`. */
export function readCurrentViewer(
  before: CurrentViewer,
  { backend, device, cache, clock }: SessionPorts,
  changed: () => void,
): CurrentViewer {
  try {
    const viewer = device.viewer();
    const { customerId, country, zone } = viewer;
    const samePlace = before.catalog && before.country === country && before.zone === zone;
    if (samePlace && before.account?.customer.customerId === customerId) {
      return before.error ? { ...before, error: undefined } : before;
    }
    const catalog = (samePlace && before.catalog) || openCatalog(viewer, backend, cache, changed);
    const account = customerId ? openAccount({ ...viewer, customerId }, backend, clock, changed) : undefined;
    if (!samePlace) catalog.refresh.run();
    account?.sync.run();
    return { country, zone, catalog, account };
  } catch (cause) {
    const error = toCheckoutError(cause);
    if (before.error?.message === error.message) return before;
    // A passing fault of the TV's must not take a signed-in viewer's access away.
    return error.retryable && before.account ? { ...before, error } : { error };
  }
}
