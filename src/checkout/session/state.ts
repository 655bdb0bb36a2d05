import { CheckoutError, type ErrorCode } from '../../base/error.js';
import { asFields } from '../../base/fields.js';
import type { Holdings } from '../ledger/holdings.js';
import type { Subscription } from '../ledger/types.js';
import { type CurrentViewer, isSyncing } from './current-viewer.js';
import type { CheckoutState } from './types.js';

export type StateFlags = Pick<
  CheckoutState,
  'online' | 'payment' | 'balancesOnDevice' | 'signInError' | 'signInMethod'
>;

/** What a call to the server fails with when the viewer's token is missing or refused. */
const LOGIN_FAILURES: ErrorCode[] = ['unauthorized', 'signed-out', 'sign-in-failed'];

export const isLoginFailure = (error: unknown): boolean =>
  LOGIN_FAILURES.includes(asFields(error)?.code as ErrorCode);

function needsSignIn({ purchases, outside }: CurrentViewer, { online, signInMethod }: StateFlags): boolean {
  // Without a network a token cannot be renewed, and signing in would not help.
  if (!online) return false;
  if (isLoginFailure(purchases?.error)) return true;
  // Samsung's sign-in cannot mend the token that `outsidePlans` uses.
  const ownLogin = signInMethod === 'code' || signInMethod === 'own';
  return ownLogin && isLoginFailure(asFields(outside?.problems[0])?.cause);
}

/** Whether it is known what the viewer owns, if only from an earlier launch. */
export function purchasesKnown({ catalog, purchases, outside, loading }: CurrentViewer): boolean {
  if (loading || outside?.known === false) return false;
  return purchases ? !!purchases.statement?.syncedAt : !!catalog;
}

/** The entitlements that may be missing only because what we know is out of date. */
export function namesBeingChecked({ purchases, outside }: CurrentViewer, { inDoubt }: Holdings): string[] {
  const checkedAt = Math.min(purchases?.checkedAt ?? Infinity, outside?.checkedAt ?? Infinity);
  return inDoubt.filter(([, since]) => !checkedAt || checkedAt < since).map(([name]) => name);
}

function overlapProblems(subscriptions: Subscription[]): CheckoutError[] {
  const plans = subscriptions.filter((plan) => plan.overlaps);
  if (!plans.length) return [];
  const named = plans.map(({ title, billedBy = 'Samsung' }) => `"${title}" (${billedBy})`).join(', ');
  return [
    new CheckoutError('overlapping-plans', `The viewer is billed twice for one entitlement: ${named}.`),
  ];
}

export function stateOf(current: CurrentViewer, holdings: Holdings, rest: StateFlags): CheckoutState {
  const { catalog, purchases, outside } = current;
  const known = purchasesKnown(current);
  const error = current.error || purchases?.error || catalog?.error;

  let status: CheckoutState['status'] = purchases ? 'ready' : 'signed-out';
  if (!catalog?.complete || !known) {
    const unread = !purchases?.statement?.syncedAt && purchases?.error;
    status = current.error || (!catalog?.complete && catalog?.error) || unread ? 'error' : 'loading';
  }
  return {
    status,
    ...holdings.view,
    ...rest,
    signedIn: !!purchases,
    customerCode: current.customerCode,
    needsSignIn: needsSignIn(current, rest),
    country: current.country,
    stale: !!error || !catalog?.fresh || purchases?.confirmed === false,
    syncing: !!catalog?.refresh.busy() || isSyncing(current),
    error,
    problems: (purchases?.problems || []).concat(
      catalog?.problems || [],
      outside?.problems || [],
      current.problem || [],
      overlapProblems(holdings.view.subscriptions),
    ),
  };
}
