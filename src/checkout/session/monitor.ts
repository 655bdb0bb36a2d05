import { type Holdings, holdingsOf, NO_STATEMENT } from '../ledger/holdings.js';
import { withAppsPlans } from '../ledger/outside-plans.js';
import type { Product } from '../ledger/types.js';
import { createAlarm } from './alarm.js';
import { type CurrentViewer, isSyncing, readCurrentViewer, syncViewer } from './current-viewer.js';
import type { SessionPorts } from './ports.js';
import { isLoginFailure, namesBeingChecked, purchasesKnown, type StateFlags, stateOf } from './state.js';
import { createCheckTimer, createFollowUpTimer } from './timers.js';
import type { CheckoutState } from './types.js';

const NO_PRODUCTS: Product[] = [];
/** An open screen asks for nothing, and must not go on showing the last user. */
const OWN_CUSTOMER_CHECK_MS = 500;

/** Keeps the state true as viewers, purchases and the time change, and tells the listeners. */
export interface Monitor {
  /** Asks the TV who is there. A change swaps the catalog and the purchases at once. */
  readViewer(): CurrentViewer;
  viewerKnown(): Promise<void>;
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
  const flags: StateFlags = {
    online: device.isOnline(),
    balancesOnDevice,
    signInMethod: device.signInMethod,
  };
  const awaitingViewer: (() => void)[] = [];
  let viewer: CurrentViewer = {};
  let derived: { inputs: unknown[]; at: number; holdings: Holdings } | undefined;
  let state: CheckoutState;
  let wasOnline = flags.online;
  let stopped = false;
  let ownCustomerId: string | undefined;

  const check = createCheckTimer(() => {
    followOwnCustomer();
    checkNetwork();
    const { purchases } = readViewer();
    if (purchases && !purchases.sync.busy() && clock.now() >= purchases.nextSyncAt) refresh();
    // Storage is spared while there is no access that could end.
    if (derived?.holdings.changesAt !== Infinity) clock.save();
    if (!advance()) armCheck();
  });
  const followUp = createFollowUpTimer(() => {
    const { catalog, outside } = readViewer();
    if (catalog?.error) catalog.refresh.run();
    // The seller's API being down is no reason to call Samsung.
    if (needsFollowUp()) syncViewer(viewer);
    else outside?.refresh.run();
  });
  const ownCustomerCheck = createAlarm(() => {
    followOwnCustomer();
    if (!stopped) ownCustomerCheck.arm(OWN_CUSTOMER_CHECK_MS);
  });
  if (device.ownCustomerId) ownCustomerCheck.arm(OWN_CUSTOMER_CHECK_MS);

  /** The app does not tell us when its `customerId` changes. */
  function followOwnCustomer(): void {
    if (!stopped && device.ownCustomerId?.() !== ownCustomerId) readViewer();
  }

  /** The app may renew a token that was refused, so that is tried again too. */
  function needsFollowUp(): boolean {
    const refused = state.needsSignIn && isLoginFailure(viewer.purchases?.error);
    return !!(derived?.holdings.expectsNews || state.error?.retryable || refused);
  }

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
    const { catalog, purchases, outside } = viewer;
    const products = catalog?.products || NO_PRODUCTS;
    const statement = purchases?.statement || NO_STATEMENT;
    const beside = { plansOfOthers: purchases?.plansOfOthers, unknownPlans: outside?.unknownPlans };
    const inputs = [products, statement, outside?.entries, beside.plansOfOthers, beside.unknownPlans];
    const now = clock.now();
    const last = derived;
    if (last && now >= last.at && now < last.holdings.changesAt) {
      if (inputs.every((input, index) => input === last.inputs[index])) return last.holdings;
    }
    const entries = withAppsPlans(statement.entries, outside?.entries || []);
    const holdings = holdingsOf(products, { ...statement, entries }, now, !!purchases, beside);
    derived = { inputs, at: now, holdings };
    return holdings;
  }

  function armCheck(): void {
    if (!stopped) check.restart((derived?.holdings.changesAt || Infinity) - clock.now());
  }

  /** Publishes if the passing of time has changed something. */
  function advance(): boolean {
    if (stopped || !derived || clock.now() < derived.holdings.changesAt) return false;
    clock.save();
    // What has just ended may have been renewed, or have ended only by a clock that jumped ahead.
    syncViewer(viewer);
    publish();
    return true;
  }

  function publish(): void {
    if (stopped) return;
    const holdings = currentHoldings();
    // `has` is waiting for an answer, so one must be on its way.
    if (!isSyncing(viewer) && namesBeingChecked(viewer, holdings).length) syncViewer(viewer);
    state = stateOf(viewer, holdings, flags);
    armCheck();
    if (state.syncing || flags.payment) followUp.clear();
    else if (needsFollowUp() || viewer.outside?.unknownPlans.length) followUp.arm();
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
    ownCustomerId = device.ownCustomerId?.();
    viewer = readCurrentViewer(before, ports, { changed, read: () => (stopped ? {} : readViewer()) });
    if (viewer.purchases !== before.purchases) {
      derived = undefined;
      flags.signInError = undefined;
      check.watchForSignIn(false);
    }
    if (viewer !== before) publish();
    if (!viewer.loading) for (const resume of awaitingViewer.splice(0)) resume();
    return viewer;
  }

  /** Resolves once it is known whether anybody is signed in. */
  function viewerKnown(): Promise<void> {
    return new Promise((resolve) => {
      if (stopped || !readViewer().loading) resolve();
      else awaitingViewer.push(resolve);
    });
  }

  async function refresh(): Promise<CheckoutState> {
    const { catalog, purchases } = readViewer();
    const runs = [catalog?.refresh.run(), syncViewer(viewer)];
    publish();
    await Promise.all([...runs, viewer.loading && viewerKnown()]);
    // Whoever is there by now gets their own purchases, not the ones that were just fetched.
    if (viewer.purchases !== purchases) {
      await Promise.all([
        viewer.catalog?.refresh.idle(),
        viewer.purchases?.sync.idle(),
        viewer.outside?.refresh.idle(),
      ]);
    }
    return state;
  }

  return {
    readViewer,
    viewerKnown,
    refresh,
    watchForSignIn() {
      check.watchForSignIn(true);
      armCheck();
    },
    getState() {
      followOwnCustomer();
      advance();
      return state;
    },
    has(name) {
      followOwnCustomer();
      advance();
      const holdings = currentHoldings();
      if (holdings.view.activePurchases.some((purchase) => purchase.name === name)) return true;
      if (!purchasesKnown(viewer)) return undefined;
      return namesBeingChecked(viewer, holdings).includes(name) ? undefined : false;
    },
    subscribe(listener) {
      followOwnCustomer();
      advance();
      listeners.add(listener);
      tell(listener);
      return () => listeners.delete(listener);
    },
    set(change) {
      followOwnCustomer();
      Object.assign(flags, change);
      followUp.resetPace();
      publish();
    },
    stop() {
      stopped = true;
      listeners.clear();
      check.clear();
      followUp.clear();
      ownCustomerCheck.clear();
      for (const resume of awaitingViewer.splice(0)) resume();
    },
  };
}
