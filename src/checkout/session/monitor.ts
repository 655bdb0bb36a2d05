import { type Holdings, holdingsOf } from '../ledger/holdings.js';
import type { Statement } from '../ledger/statement.js';
import type { Product } from '../ledger/types.js';
import { type CurrentViewer, readCurrentViewer } from './current-viewer.js';
import type { SessionPorts } from './ports.js';
import { namesBeingChecked, purchasesKnown, type StateFlags, stateOf } from './state.js';
import { createCheckTimer, createFollowUpTimer } from './timers.js';
import type { CheckoutState } from './types.js';

const NO_PRODUCTS: Product[] = [];

/** Keeps the state true as viewers, purchases and the time change, and tells the listeners. */
export interface Monitor {
  /** Asks the TV who is there. A change swaps the catalog and the account at once. */
  readViewer(): CurrentViewer;
  watchForSignIn(): void;
  getState(): CheckoutState;
  has(entitlement: string): boolean | undefined;
  subscribe(listener: (state: CheckoutState) => void): () => void;
  set(change: Partial<StateFlags>): void;
  /** Syncs the catalog and the purchases. */
  refresh(): Promise<CheckoutState>;
  stop(): void;
}

export function createMonitor(ports: SessionPorts): Monitor {
  const { device, clock, balancesOnDevice } = ports;
  const listeners = new Set<(state: CheckoutState) => void>();
  const flags: StateFlags = { online: device.isOnline(), balancesOnDevice };
  let viewer: CurrentViewer = {};
  let derived: { products: Product[]; statement?: Statement; at: number; holdings: Holdings } | undefined;
  let state: CheckoutState;
  let wasOnline = flags.online;
  let stopped = false;

  const check = createCheckTimer(() => {
    checkNetwork();
    const { account } = readViewer();
    if (account && !account.sync.busy() && clock.now() >= account.nextSyncAt) refresh();
    // Storage is spared while there is no access that could end.
    if (derived?.holdings.changesAt !== Infinity) clock.save();
    if (!advance()) armCheck();
  });
  const followUp = createFollowUpTimer(() => {
    const { catalog, account } = readViewer();
    if (catalog?.error) catalog.refresh.run();
    account?.sync.run();
  });

  /** Without the `network.public` privilege, the TV may send no event for the network either. */
  function checkNetwork(): void {
    const online = device.isOnline();
    const unannounced = online !== wasOnline && online !== flags.online;
    wasOnline = online;
    if (!unannounced) return;
    flags.online = online;
    if (online) refresh();
    else publish();
  }

  function currentHoldings(): Holdings {
    const products = viewer.catalog?.products || NO_PRODUCTS;
    const statement = viewer.account?.statement;
    const now = clock.now();
    const cached =
      derived?.products === products && derived.statement === statement && now >= derived.at
        ? derived
        : undefined;
    if (cached && now < cached.holdings.changesAt) return cached.holdings;
    derived = {
      products,
      statement,
      at: now,
      holdings: holdingsOf(products, statement, now, !!viewer.account),
    };
    return derived.holdings;
  }

  function armCheck(): void {
    if (!stopped) check.restart((derived?.holdings.changesAt || Infinity) - clock.now());
  }

  /** Publishes if the passing of time has changed something. */
  function advance(): boolean {
    if (stopped || !derived || clock.now() < derived.holdings.changesAt) return false;
    clock.save();
    // What has just ended may have been renewed, or have ended only by a clock that jumped ahead.
    viewer.account?.sync.run();
    publish();
    return true;
  }

  function publish(): void {
    if (stopped) return;
    const holdings = currentHoldings();
    const { account } = viewer;
    // `has` is waiting for an answer, so one must be on its way.
    if (account && !account.sync.busy() && namesBeingChecked(account, holdings).length) account.sync.run();
    state = stateOf(viewer, holdings, flags);
    armCheck();
    if (state.syncing || flags.payment) followUp.clear();
    else if (holdings.expectsNews || state.error?.retryable) followUp.arm();
    else followUp.resetPace();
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

  /** The TV is asked who is there before any result is shown. */
  function changed(): void {
    const before = viewer;
    if (!stopped && readViewer() === before) publish();
  }

  function readViewer(): CurrentViewer {
    const before = viewer;
    viewer = readCurrentViewer(before, ports, changed);
    if (viewer.account !== before.account) {
      derived = undefined;
      flags.signInError = undefined;
      check.watchForSignIn(false);
    }
    if (viewer !== before) publish();
    return viewer;
  }

  async function refresh(): Promise<CheckoutState> {
    const { catalog, account } = readViewer();
    const runs = [catalog?.refresh.run(), account?.sync.run()];
    publish();
    await Promise.all(runs);
    // Whoever is there by now gets their own purchases, not the ones that were just fetched.
    if (viewer.account !== account)
      await Promise.all([viewer.catalog?.refresh.idle(), viewer.account?.sync.idle()]);
    return state;
  }

  return {
    readViewer,
    refresh,
    watchForSignIn() {
      check.watchForSignIn(true);
      armCheck();
    },
    getState() {
      advance();
      return state;
    },
    has(name) {
      advance();
      const holdings = currentHoldings();
      if (holdings.view.activePurchases.some((purchase) => purchase.name === name)) return true;
      if (!purchasesKnown(viewer)) return undefined;
      return viewer.account && namesBeingChecked(viewer.account, holdings).includes(name) ? undefined : false;
    },
    subscribe(listener) {
      advance();
      listeners.add(listener);
      tell(listener);
      return () => listeners.delete(listener);
    },
    set(change) {
      Object.assign(flags, change);
      followUp.resetPace();
      publish();
    },
    stop() {
      stopped = true;
      listeners.clear();
      check.clear();
      followUp.clear();
    },
  };
}
