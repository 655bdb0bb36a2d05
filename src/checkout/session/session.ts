import { CheckoutError, toCheckoutError } from '../../base/error.js';
import { unknownSubscription } from '../engine/engine.js';
import type { LedgerEntry } from '../ledger/ledger.js';
import { mayCharge } from '../ledger/subscriptions.js';
import type { Account } from './account.js';
import type { Catalog } from './catalog.js';
import { createMonitor } from './monitor.js';
import type { SessionPorts } from './ports.js';
import { purchase } from './purchase.js';
import type { Checkout, CheckoutState, PurchaseResult } from './types.js';

/** The library's public face, over whichever backend and device it is given. */
export function createSession(ports: SessionPorts): Checkout {
  const { backend, device, clock } = ports;
  const monitor = createMonitor(ports);
  const { getState } = monitor;
  let paying = false;
  let stopWaiting: (() => void) | undefined;

  function signedIn(): { account: Account; catalog: Catalog } {
    const { account, catalog, error } = monitor.readViewer();
    if (account && catalog && !error) return { account, catalog };
    throw error || new CheckoutError('signed-out', 'Nobody is signed in. Call signIn() first.');
  }

  function sync(): Promise<CheckoutState> {
    const { account } = monitor.readViewer();
    if (account) Object.assign(account, { resting: [], checkedAt: 0 });
    return monitor.refresh();
  }

  async function buy(productId: string, options?: Parameters<Checkout['buy']>[1]): Promise<PurchaseResult> {
    if (paying) {
      const error = new CheckoutError('payment-in-progress', 'Another payment is open.', { retryable: true });
      return { status: 'failed', productId, error };
    }
    paying = true;
    try {
      const { account, catalog } = signedIn();
      monitor.set({ payment: { productId, stage: 'preparing' } });
      const result = await purchase(
        {
          backend,
          device,
          account,
          catalog,
          getState,
          now: clock.now,
          confirm: options?.confirm,
          requireSameAccount() {
            if (monitor.readViewer().account === account) return;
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
    const { account } = signedIn();
    // On a first launch, credits may still be on their way.
    if (!account.statement?.syncedAt) await account.sync.idle();
    const { balances } = await account.track(backend.spend(account.customer, balance, amount, requestId));
    return new Map(balances).get(balance) || 0;
  }

  async function cancelSubscription(productId: string): Promise<void> {
    const { account } = signedIn();
    const subscriptions = (): LedgerEntry[] =>
      (account.statement?.entries || []).filter((entry) => entry.subscription && entry.itemId === productId);
    const running = (): LedgerEntry[] => subscriptions().filter(mayCharge);

    if (!running().length) {
      await account.sync.run();
      // Without a list we cannot say that nothing is running.
      if (!running().length && account.error) throw account.error;
      if (!subscriptions().length) throw unknownSubscription(productId);
    }
    const asked = new Set<string>();
    // The sync after a cancellation may show one more of the same product, taken out on another TV.
    const next = (): LedgerEntry | undefined => running().find(({ invoiceId }) => !asked.has(invoiceId));
    for (let plan = next(); plan; plan = next()) {
      const { invoiceId } = plan;
      asked.add(invoiceId);
      const failure = await account
        .track(backend.cancelSubscription(account.customer, invoiceId))
        .then(() => undefined, toCheckoutError);
      await account.sync.run();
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
    if (event === 'focus') monitor.readViewer();
    if (event === 'hide' || event === 'focus') return;
    monitor.set({ online: event === 'resume' ? device.isOnline() : event === 'online' });
    if (event === 'offline') return;
    // A sync that is still failing for want of a network must not use up this new chance to apply.
    const { account } = monitor.readViewer();
    if (event === 'online' && account?.sync.busy()) {
      account.sync.idle().then(() => (account.resting.length ? sync() : undefined));
    }
    sync();
  });
  sync();

  return {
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
