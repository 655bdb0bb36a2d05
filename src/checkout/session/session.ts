import { CheckoutError, toCheckoutError } from '../../base/error.js';
import { unknownSubscription } from '../engine/engine.js';
import type { LedgerEntry } from '../ledger/ledger.js';
import { isCancellable, mayCharge } from '../ledger/subscriptions.js';
import { createMonitor } from './monitor.js';
import type { SessionPorts } from './ports.js';
import { type PurchaseContext, purchase } from './purchase.js';
import type { Checkout, CheckoutState, PurchaseResult } from './types.js';

/** The library's public face, over whichever backend and device it is given. */
export function createSession(ports: SessionPorts): Checkout {
  const { backend, device, clock } = ports;
  const monitor = createMonitor(ports);
  const { getState } = monitor;
  let paying = false;
  let stopWaiting: (() => void) | undefined;

  /** An account takes a moment at launch to read its login, and a call made then is not signed out. */
  const isLoading = (): boolean => ports.account?.getState().status === 'loading';

  function signedIn(): Pick<PurchaseContext, 'purchases' | 'catalog' | 'outside'> {
    const { purchases, catalog, outside, error } = monitor.readViewer();
    if (purchases && catalog && !error) return { purchases, catalog, outside };
    throw error || new CheckoutError('signed-out', 'Nobody is signed in. Call signIn() first.');
  }

  function sync(): Promise<CheckoutState> {
    const { purchases, outside } = monitor.readViewer();
    if (outside) outside.checkedAt = 0;
    if (purchases) Object.assign(purchases, { resting: [], checkedAt: 0 });
    return monitor.refresh();
  }

  async function buy(productId: string, options?: Parameters<Checkout['buy']>[1]): Promise<PurchaseResult> {
    if (paying) {
      const error = new CheckoutError('payment-in-progress', 'Another payment is open.', { retryable: true });
      return { status: 'failed', productId, error };
    }
    paying = true;
    try {
      if (isLoading()) await monitor.viewerKnown();
      const { purchases, catalog, outside } = signedIn();
      monitor.set({ payment: { productId, stage: 'preparing' } });
      const result = await purchase(
        {
          backend,
          device,
          purchases,
          catalog,
          outside,
          getState,
          now: clock.now,
          confirm: options?.confirm,
          requireSameCustomer() {
            if (monitor.readViewer().purchases === purchases) return;
            throw new CheckoutError('account-changed', 'The account changed. Nothing was charged.');
          },
          setStage(stage, stop) {
            stopWaiting = stop;
            monitor.set({ payment: { productId, stage } });
          },
        },
        productId,
      );
      return { productId, ...result };
    } catch (cause) {
      const error = toCheckoutError(cause);
      return { status: error.code === 'purchase-pending' ? 'pending' : 'failed', productId, error };
    } finally {
      paying = false;
      monitor.readViewer();
      monitor.set({ payment: undefined });
    }
  }

  async function spend(balance: string, amount: number, requestId: string): Promise<number> {
    if (isLoading()) await monitor.viewerKnown();
    const { purchases } = signedIn();
    // On a first launch, credits may still be on their way.
    if (!purchases.statement?.syncedAt) await purchases.sync.idle();
    const { balances } = await purchases.track(backend.spend(purchases.customer, balance, amount, requestId));
    return new Map(balances).get(balance) || 0;
  }

  async function cancelSubscription(productId: string, options?: { invoiceId?: string }): Promise<void> {
    if (isLoading()) await monitor.viewerKnown();
    const { purchases } = signedIn();
    const subscriptions = (): LedgerEntry[] =>
      (purchases.statement?.entries || []).filter(
        (entry) =>
          isCancellable(entry) &&
          entry.itemId === productId &&
          (options?.invoiceId ?? entry.invoiceId) === entry.invoiceId,
      );
    const running = (): LedgerEntry[] => subscriptions().filter(mayCharge);

    if (!running().length) {
      await purchases.sync.run();
      // Without a list we cannot say that nothing is running.
      if (!running().length && purchases.error) throw purchases.error;
      if (!subscriptions().length) throw unknownSubscription(productId);
    }
    const asked = new Set<string>();
    // The sync after a cancellation may show one more of the same product, taken out on another TV.
    const next = (): LedgerEntry | undefined => running().find(({ invoiceId }) => !asked.has(invoiceId));
    for (let plan = next(); plan; plan = next()) {
      const { invoiceId } = plan;
      asked.add(invoiceId);
      const failure = await purchases
        .track(backend.cancelSubscription(purchases.customer, invoiceId))
        .then(() => undefined, toCheckoutError);
      await purchases.sync.run();
      // The reply may be all that was lost; the list decides.
      if (failure && running().some((entry) => entry.invoiceId === invoiceId)) throw failure;
    }
  }

  async function signIn(options?: Parameters<Checkout['signIn']>[0]): Promise<CheckoutState> {
    monitor.set({ signInError: undefined });
    const signInError = await device.signIn(options?.onOwnSignIn);
    if (signInError) monitor.set({ signInError });
    else monitor.watchForSignIn();
    return sync();
  }

  const unwatch = device.watch((event) => {
    clock.save();
    if (event === 'focus' || event === 'viewer') monitor.readViewer();
    if (event === 'hide' || event === 'focus' || event === 'viewer') return;
    monitor.set({ online: event === 'resume' ? device.isOnline() : event === 'online' });
    if (event === 'offline') return;
    // A sync that is still failing for want of a network must not use up this new chance to apply.
    const { purchases } = monitor.readViewer();
    if (event === 'online' && purchases?.sync.busy()) {
      purchases.sync.idle().then(() => (purchases.resting.length ? sync() : undefined));
    }
    sync();
  });
  sync();

  return {
    account: ports.account,
    getState,
    sync,
    buy,
    spend,
    cancelSubscription,
    subscribe: monitor.subscribe,
    now: clock.now,
    stopWaitingForPayment: () => stopWaiting?.(),
    signIn,
    has: monitor.has,
    dispose() {
      monitor.stop();
      unwatch();
      stopWaiting?.();
    },
  };
}
