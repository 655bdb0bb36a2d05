import { useLayoutEffect, useState } from 'preact/hooks';
import type { AccountState } from '../account/types.js';
import { useUi } from './context.js';

/** The state of the seller's login, for a checkout that has an `account`. */
export function useAccountState(): AccountState | undefined {
  const { account } = useUi().checkout;
  const [state, setState] = useState(() => account?.getState());
  useLayoutEffect(() => account?.subscribe(setState), []);
  return state;
}
