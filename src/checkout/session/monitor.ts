import { toCheckoutError } from '../../dpi/error.js';
import { type Holdings, holdingsOf } from '../ledger/holdings.js';
import type { Statement } from '../ledger/statement.js';
import type { Product } from '../ledger/types.js';
import { openAccount } from './account.js';
import { createAlarm } from './alarm.js';
import { openCatalog } from './catalog.js';
import type { SessionPorts } from './ports.js';
import { type CurrentViewer, stateOf } from './state.js';
import type { CheckoutState } from './types.js';

/** Timers stand still while the app is hidden and ignore a change of clock, so the time is looked at again. */
const CLOCK_CHECK_MS = 10_000;
/** Follow-up syncs start soon and slow down, so that an outage is not met by every TV at full rate. */
const FIRST_FOLLOW_UP_MS = 4000;
const SLOWEST_FOLLOW_UP_MS = 120_000;
const NO_PRODUCTS: Product[] = [];

/** Keeps the state true as viewers, purchases and the time change, and tells the listeners. */
export interface Monitor {
  /** Asks the TV who is there. A change swaps the catalog and the account at once. */
  readViewer(): CurrentViewer;
  current(): CurrentViewer;
  getState(): CheckoutState;
  subscribe(listener: (state: CheckoutState) => void): () => void;
  set(change: Partial<Pick<CheckoutState, 'online' | 'payment'>>): void;
  /** Syncs the catalog and the purchases. */
  refresh(): Promise<CheckoutState>;
  stop(): void;
}

export function createMonitor({ backend, device, cache, clock, balancesOnDevice }: SessionPorts): Monitor {
  const listeners = new Set<(state: CheckoutState) => void>();
  const flags = {
    online: device.isOnline(),
    payment: undefined as CheckoutState['payment'],
    balancesOnDevice,
  };
  let current: CurrentViewer = {};
  let zone: string | undefined;
  let derived: { products: Product[]; statement?: Statement; at: number; holdings: Holdings } | undefined;
  let state: CheckoutState;
  let followUpMs = FIRST_FOLLOW_UP_MS;
  let stopped = false;

  const clockCheck = createAlarm(() => {
    clock.save();
    if (!advance()) watchClock();
  });
  const followUp = createAlarm(() => {
    followUpMs = Math.min(followUpMs * 2, SLOWEST_FOLLOW_UP_MS);
    const { catalog, account } = readViewer();
    if (catalog?.error) catalog.refresh.run();
    account?.sync.run();
  });

  function currentHoldings(): Holdings {
    const products = current.catalog?.products || NO_PRODUCTS;
    const statement = current.account?.statement;
    const now = clock.now();
    const cached =
      derived?.products === products && derived.statement === statement && now >= derived.at
        ? derived
        : undefined;
    if (cached && now < cached.holdings.changesAt) return cached.holdings;
    derived = { products, statement, at: now, holdings: holdingsOf(products, statement, now) };
    return derived.holdings;
  }

  function watchClock(): void {
    const wait = (derived?.holdings.changesAt || Infinity) - clock.now();
    clockCheck.clear();
    if (wait < Infinity) clockCheck.arm(Math.min(wait, CLOCK_CHECK_MS));
  }

  /** Publishes if the passing of time has changed something. */
  function advance(): boolean {
    if (stopped || !derived || clock.now() < derived.holdings.changesAt) return false;
    clock.save();
    // A subscription that has just fallen due is asked about at once, so that its grace is not used up online.
    if (currentHoldings().view.activePurchases.some((purchase) => purchase.inGrace))
      current.account?.sync.run();
    publish();
    return true;
  }

  function publish(): void {
    if (stopped) return;
    const holdings = currentHoldings();
    state = stateOf(current, holdings, flags);
    watchClock();
    if (state.syncing || flags.payment) followUp.clear();
    else if (holdings.expectsNews || state.error?.retryable) followUp.arm(followUpMs);
    else followUpMs = FIRST_FOLLOW_UP_MS;
    listeners.forEach(tell);
  }

  function tell(listener: (state: CheckoutState) => void): void {
    try {
      listener(state);
    } catch (error) {
      // A fault in the seller's drawing code must not cut a delivery short.
      console.error(error);
    }
  }

  /** Samsung sends no event for a change of account, so the TV is asked before any result is shown. */
  function changed(): void {
    const before = current;
    if (!stopped && readViewer() === before) publish();
  }

  function readViewer(): CurrentViewer {
    const before = current;
    try {
      const viewer = device.viewer();
      const { customerId, country } = viewer;
      const samePlace = before.catalog && before.country === country && zone === viewer.zone;
      if (samePlace && before.account?.customer.customerId === customerId) return current;
      zone = viewer.zone;
      current = {
        country,
        catalog: samePlace ? before.catalog : openCatalog(viewer, backend, cache, changed),
        account: customerId ? openAccount({ ...viewer, customerId }, backend, clock, changed) : undefined,
      };
      if (!samePlace) current.catalog?.refresh.run();
      current.account?.sync.run();
    } catch (cause) {
      current = { error: toCheckoutError(cause) };
    }
    publish();
    return current;
  }

  async function refresh(): Promise<CheckoutState> {
    const { catalog, account } = readViewer();
    const runs = [catalog?.refresh.run(), account?.sync.run()];
    publish();
    await Promise.all(runs);
    // Whoever is there by now gets their own purchases, not the ones that were just fetched.
    if (current.account !== account)
      await Promise.all([current.catalog?.refresh.idle(), current.account?.sync.idle()]);
    return state;
  }

  return {
    readViewer,
    refresh,
    current: () => current,
    getState() {
      advance();
      return state;
    },
    subscribe(listener) {
      advance();
      listeners.add(listener);
      tell(listener);
      return () => listeners.delete(listener);
    },
    set(change) {
      Object.assign(flags, change);
      followUpMs = FIRST_FOLLOW_UP_MS;
      publish();
    },
    stop() {
      stopped = true;
      listeners.clear();
      clockCheck.clear();
      followUp.clear();
    },
  };
}
