import { type CheckoutError, toCheckoutError } from '../../base/error.js';
import type { Zone } from '../../dpi/types.js';
import { customerCode } from '../ledger/customer-id.js';
import { type Catalog, openCatalog } from './catalog.js';
import { type CustomerPurchases, openPurchases } from './customer-purchases.js';
import { type OutsideAnswer, openOutsideAnswer } from './outside-answer.js';
import type { SessionPorts } from './ports.js';

/** Who is in front of the TV, and what we hold for them. */
export interface CurrentViewer {
  country?: string;
  zone?: Zone;
  catalog?: Catalog;
  /** Absent while nobody is signed in. */
  purchases?: CustomerPurchases;
  outside?: OutsideAnswer;
  customerCode?: string;
  /** It is not yet known whether anybody is signed in. */
  loading?: boolean;
  /** Why the app's `customerId` counts as signed out. */
  problem?: CheckoutError;
  /** Why this TV cannot sell. */
  error?: CheckoutError;
}

/** How what is opened for a viewer reaches the monitor. */
export interface ViewerHooks {
  changed(): void;
  /** Asks the TV who is there now. */
  read(): CurrentViewer;
}

/** Fetches what the viewer has, from Samsung and from the seller. Neither waits for the other. */
export function syncViewer({ purchases, outside }: CurrentViewer): Promise<unknown> {
  return Promise.all([purchases?.sync.run(), outside?.refresh.run()]);
}

export function isSyncing({ purchases, outside }: CurrentViewer): boolean {
  return !!(purchases?.sync.busy() || outside?.refresh.busy());
}

/** Asks the TV who is there, and starts loading what is new. While nothing has changed, it returns `before`. */
export function readCurrentViewer(
  before: CurrentViewer,
  ports: SessionPorts,
  { changed, read }: ViewerHooks,
): CurrentViewer {
  const { backend, device, cache, clock } = ports;
  try {
    const { loading, problem, ...viewer } = device.viewer();
    const { customerId, country, zone } = viewer;
    const samePlace = before.catalog && before.country === country && before.zone === zone;
    if (samePlace && before.purchases?.customer.customerId === customerId) {
      const same =
        !before.error && before.loading === loading && before.problem?.message === problem?.message;
      return same ? before : { ...before, loading, problem, error: undefined };
    }
    const catalog = (samePlace && before.catalog) || openCatalog(viewer, backend, cache, changed);
    const current: CurrentViewer = { country, zone, catalog, loading, problem };
    if (customerId) {
      current.purchases = openPurchases({ ...viewer, customerId }, backend, clock, changed);
      current.customerCode = customerCode(customerId);
    }
    // Where customers are Samsung accounts, a web subscriber need not have one.
    if (ports.outsidePlans && (customerId || !device.ownCustomerId)) {
      current.outside = openOutsideAnswer(viewer, ports, (answer) => read().outside === answer, changed);
    }
    if (!samePlace) catalog.refresh.run();
    syncViewer(current);
    return current;
  } catch (cause) {
    const error = toCheckoutError(cause);
    if (before.error?.message === error.message) return before;
    // A passing fault of the TV's must not take a signed-in viewer's access away.
    return error.retryable && before.purchases ? { ...before, error } : { error };
  }
}
