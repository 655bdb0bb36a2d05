import type { Account } from '../account/types.js';
import { CheckoutError, describe } from '../base/error.js';
import { createAlarm } from '../checkout/session/alarm.js';
import type { Device, DeviceEvent } from '../checkout/session/ports.js';
import type { Zone } from '../dpi/types.js';
import { isOnline, watchLifecycle } from './lifecycle.js';
import { pay } from './payment.js';
import { type CustomerIdSource, readOwnCustomer, readViewer, showSignIn } from './viewer.js';

/** Far longer than typing a password with a remote takes. */
const SLOW_SIGN_IN_MS = 10 * 60_000;

export interface DeviceOptions {
  zone?: Zone;
  customerId?: CustomerIdSource;
  signIn?: () => void | Promise<void>;
  account?: Account;
}

function methodOf({ account, signIn, customerId }: DeviceOptions): Device['signInMethod'] {
  if (account) return 'code';
  if (signIn) return 'own';
  return customerId === undefined || customerId === null ? 'samsung' : 'none';
}

async function openOwnSignIn(
  signIn: () => void | Promise<void>,
  onOpen?: (open: boolean) => void,
): Promise<CheckoutError | undefined> {
  const reminder = createAlarm(() =>
    console.error('tizen-checkout is still waiting for your signIn. Resolve it whenever your form closes.'),
  );
  reminder.arm(SLOW_SIGN_IN_MS);
  onOpen?.(true);
  try {
    await signIn();
    return undefined;
  } catch (cause) {
    return new CheckoutError('sign-in-failed', `signIn failed: ${describe(cause)}`, {
      retryable: true,
      cause,
    });
  } finally {
    reminder.clear();
    onOpen?.(false);
  }
}

function nothingToOpen(account?: Account): CheckoutError {
  const cure = account
    ? "With an account, call the screens' presentSignIn() or account.startSignIn()."
    : 'createCheckout has a customerId, so give it a signIn too.';
  return new CheckoutError('sign-in-unavailable', `signIn() has nothing to open. ${cure}`);
}

function watchAccount(account: Account, listener: (event: DeviceEvent) => void): () => void {
  let last = account.getState();
  return account.subscribe((state) => {
    const changed = state.userId !== last.userId || state.status !== last.status;
    last = state;
    if (changed) listener('viewer');
  });
}

export function createTvDevice(appId: string, options: DeviceOptions): Device {
  const { zone, signIn, account } = options;
  const isLoading = (): boolean => account?.getState().status === 'loading';
  const own = account
    ? () => (isLoading() ? undefined : account.userId())
    : (options.customerId ?? undefined);
  const signInMethod = methodOf(options);
  return {
    viewer: () => ({ ...readViewer(own, zone), loading: isLoading() || undefined }),
    ownCustomerId: own === undefined ? undefined : () => readOwnCustomer(own).customerId,
    isOnline,
    pay: (customer, order, image) => pay(appId, customer, order, image),
    signInMethod,
    async signIn(onOwnSignIn) {
      if (signIn) return openOwnSignIn(signIn, onOwnSignIn);
      return signInMethod === 'samsung' ? showSignIn(appId) : nothingToOpen(account);
    },
    watch(listener) {
      const stops = [watchLifecycle(listener), account && watchAccount(account, listener)];
      return () => {
        for (const stop of stops) stop?.();
      };
    },
  };
}
