import type { CheckoutError } from '../dpi/error.js';
import type { Account } from './account.js';
import type { Holdings } from './holdings.js';
import type { Shelf } from './shelf.js';
import type { CheckoutState } from './types.js';

/** Who is in front of the TV, and what we hold for them. */
export interface Seat {
  country?: string;
  shelf?: Shelf;
  account?: Account;
  /** Why this TV cannot sell. */
  error?: CheckoutError;
}

/** Whether it is known what the viewer owns, if only from an earlier launch. */
export function purchasesKnown({ shelf, account }: Seat): boolean {
  return account ? !!account.statement?.syncedAt : !!shelf;
}

export function stateOf(
  seat: Seat,
  holdings: Holdings,
  rest: Pick<CheckoutState, 'online' | 'payment' | 'balancesOnDevice'>,
): CheckoutState {
  const { shelf, account } = seat;
  const known = purchasesKnown(seat);
  const error = seat.error || account?.error || shelf?.error;
  const syncing = !!(shelf?.refresh.busy() || account?.sync.busy());

  let status: CheckoutState['status'] = account ? 'ready' : 'signed-out';
  if (!shelf?.complete || !known) {
    const failed = seat.error || (!shelf?.complete && shelf?.error) || (!known && account?.error);
    status = failed ? 'error' : 'loading';
  }
  return {
    status,
    ...holdings.view,
    ...rest,
    signedIn: !!account,
    country: seat.country,
    stale: !!error || !shelf?.fresh || account?.confirmed === false,
    syncing,
    error,
    problems: (account?.problems || []).concat(shelf?.problems || []),
  };
}
