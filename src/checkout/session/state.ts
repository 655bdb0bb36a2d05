import type { Holdings } from '../ledger/holdings.js';
import type { Account } from './account.js';
import type { CurrentViewer } from './current-viewer.js';
import type { CheckoutState } from './types.js';

export type StateFlags = Pick<CheckoutState, 'online' | 'payment' | 'balancesOnDevice' | 'signInError'>;

/** Whether it is known what the viewer owns, if only from an earlier launch. */
export function purchasesKnown({ catalog, account }: CurrentViewer): boolean {
  return account ? !!account.statement?.syncedAt : !!catalog;
}

/** The entitlements that may be missing only because what we know is out of date. */
export function namesBeingChecked({ checkedAt }: Account, { inDoubt }: Holdings): string[] {
  return inDoubt.filter(([, since]) => !checkedAt || checkedAt < since).map(([name]) => name);
}

export function stateOf(current: CurrentViewer, holdings: Holdings, rest: StateFlags): CheckoutState {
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
