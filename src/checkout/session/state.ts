import type { CheckoutError } from '../../dpi/error.js';
import type { Holdings } from '../ledger/holdings.js';
import type { Account } from './account.js';
import type { Catalog } from './catalog.js';
import type { CheckoutState } from './types.js';

/** Who is in front of the TV, and what we hold for them. */
export interface CurrentViewer {
  country?: string;
  catalog?: Catalog;
  account?: Account;
  /** Why this TV cannot sell. */
  error?: CheckoutError;
}

/** Whether it is known what the viewer owns, if only from an earlier launch. */
export function purchasesKnown({ catalog, account }: CurrentViewer): boolean {
  return account ? !!account.statement?.syncedAt : !!catalog;
}

export function stateOf(
  current: CurrentViewer,
  holdings: Holdings,
  rest: Pick<CheckoutState, 'online' | 'payment' | 'balancesOnDevice'>,
): CheckoutState {
  const { catalog, account } = current;
  const known = purchasesKnown(current);
  const error = current.error || account?.error || catalog?.error;
  const syncing = !!(catalog?.refresh.busy() || account?.sync.busy());

  let status: CheckoutState['status'] = account ? 'ready' : 'signed-out';
  if (!catalog?.complete || !known) {
    const failed = current.error || (!catalog?.complete && catalog?.error) || (!known && account?.error);
    status = failed ? 'error' : 'loading';
  }
  return {
    status,
    ...holdings.view,
    ...rest,
    signedIn: !!account,
    country: current.country,
    stale: !!error || !catalog?.fresh || account?.confirmed === false,
    syncing,
    error,
    problems: (account?.problems || []).concat(catalog?.problems || []),
  };
}
