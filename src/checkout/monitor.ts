import { toCheckoutError } from '../dpi/error.js';
import { openAccount } from './account.js';
import { createAlarm } from './alarm.js';
import type { Clock } from './clock.js';
import { type Holdings, holdingsOf } from './holdings.js';
import type { Backend, Cache, Device } from './ports.js';
import { openShelf } from './shelf.js';
import { type Seat, stateOf } from './state.js';
import type { Statement } from './statement.js';
import type { CheckoutState, Product } from './types.js';

/** Timers stand still while the app is hidden and ignore a change of clock, so the time is looked at again. */
const CLOCK_CHECK_MS = 10_000;
/** Follow-up syncs start soon and slow down, so that an outage is not met by every TV at full rate. */
const FIRST_FOLLOW_UP_MS = 4000;
const SLOWEST_FOLLOW_UP_MS = 120_000;
const NO_PRODUCTS: Product[] = [];

export interface SessionPorts {
  backend: Backend;
  device: Device;
  cache: Cache;
  clock: Clock;
  balancesOnDevice: boolean;
}

/** Keeps the state true as viewers, purchases and the time change, and tells the listeners. */
export interface Monitor {
  /** Asks the TV who is there. A change swaps the shelf and the account at once. */
  look(): Seat;
  seat(): Seat;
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
  let seat: Seat = {};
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
    const { shelf, account } = look();
    if (shelf?.error) shelf.refresh.run();
    account?.sync.run();
  });

  function currentHoldings(): Holdings {
    const products = seat.shelf?.products || NO_PRODUCTS;
    const statement = seat.account?.statement;
    const now = clock.now();
    const current =
      derived?.products === products && derived.statement === statement && now >= derived.at
        ? derived
        : undefined;
    if (current && now < current.holdings.changesAt) return current.holdings;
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
    if (currentHoldings().view.activePurchases.some((purchase) => purchase.inGrace)) seat.account?.sync.run();
    publish();
    return true;
  }

  function publish(): void {
    if (stopped) return;
    const holdings = currentHoldings();
    state = stateOf(seat, holdings, flags);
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
    const before = seat;
    if (!stopped && look() === before) publish();
  }

  function look(): Seat {
    const before = seat;
    try {
      const viewer = device.viewer();
      const { customerId, country } = viewer;
      const samePlace = before.shelf && before.country === country && zone === viewer.zone;
      if (samePlace && before.account?.customer.customerId === customerId) return seat;
      zone = viewer.zone;
      seat = {
        country,
        shelf: samePlace ? before.shelf : openShelf(viewer, backend, cache, changed),
        account: customerId ? openAccount({ ...viewer, customerId }, backend, clock, changed) : undefined,
      };
      if (!samePlace) seat.shelf?.refresh.run();
      seat.account?.sync.run();
    } catch (cause) {
      seat = { error: toCheckoutError(cause) };
    }
    publish();
    return seat;
  }

  async function refresh(): Promise<CheckoutState> {
    const { shelf, account } = look();
    const runs = [shelf?.refresh.run(), account?.sync.run()];
    publish();
    await Promise.all(runs);
    // Whoever is there by now gets their own purchases, not the ones that were just fetched.
    if (seat.account !== account) await Promise.all([seat.shelf?.refresh.idle(), seat.account?.sync.idle()]);
    return state;
  }

  return {
    look,
    refresh,
    seat: () => seat,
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
