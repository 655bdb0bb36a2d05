import { IDBFactory, IDBKeyRange } from 'fake-indexeddb';
import { onTestFinished, vi } from 'vitest';
import { createCheckout } from '../../src/index.js';
import { createSandbox } from '../../src/sandbox/index.js';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const START = Date.UTC(2027, 0, 10, 12);

const monthly = { unit: 'month', every: 1 };
export const CATALOG = [
  { id: 'coins', title: '100 coins', type: 'consumable', price: '0.99' },
  { id: 'film', title: 'A film', type: 'non-consumable', price: '9.99' },
  { id: 'pass', title: 'Day pass', type: 'limited-period', price: '1.99', periodMinutes: 1440 },
  { id: 'month', title: 'Monthly', type: 'subscription', price: '7.99', cycle: monthly },
  { id: 'year', title: 'Yearly', type: 'subscription', price: '79', cycle: { unit: 'month', every: 12 } },
];
export const PRODUCTS = {
  coins: { balance: 'gold', amount: 100 },
  month: { entitlement: 'premium' },
  year: { entitlement: 'premium' },
};

const turn = () => new Promise((resolve) => setImmediate(resolve));

/** Lets everything run that waits for no timer. */
export async function drain() {
  for (let count = 0; count < 200; count++) await turn();
}

/** Moves the fake clock, in steps that let the work of each timer finish. */
export async function elapse(ms, step = 250) {
  await drain();
  for (let left = ms; left > 0; left -= step) {
    await vi.advanceTimersByTimeAsync(Math.min(step, left));
    await drain();
  }
}

/** Resolves as the promise does, moving the fake clock for as long as it waits on timers. */
export async function settle(promise) {
  let done = false;
  const finish = () => {
    done = true;
  };
  promise.then(finish, finish);
  await drain();
  while (!done) await elapse(250);
  return promise;
}

export function memoryStorage() {
  const items = new Map();
  return {
    items,
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index] ?? null,
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
}

/** A TV under Node: the sandbox's webapis, an IndexedDB and a localStorage of its own, and a fake clock. */
export function createRig(sandboxOptions = {}) {
  vi.useFakeTimers({ now: START, toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  const sandbox = createSandbox({ catalog: CATALOG, now: () => Date.now(), ...sandboxOptions });
  const document = Object.assign(new EventTarget(), { hidden: false });
  const launched = [];
  const wipe = () => {
    vi.stubGlobal('indexedDB', new IDBFactory());
    vi.stubGlobal('localStorage', memoryStorage());
  };
  wipe();
  vi.stubGlobal('IDBKeyRange', IDBKeyRange);
  vi.stubGlobal('document', document);
  vi.stubGlobal('webapis', sandbox.webapis);
  onTestFinished(async () => {
    for (const checkout of launched) checkout.dispose();
    vi.useRealTimers();
    vi.unstubAllGlobals();
  });

  const rig = {
    sandbox,
    /** How far the viewer has set the TV's clock from the real time. */
    clockError: 0,
    /** Gives the TV empty storage, as an uninstall does. */
    wipe,
    /** Starts the app, in place of the one that was running. */
    start(options = {}) {
      for (const checkout of launched.splice(0)) checkout.dispose();
      const checkout = createCheckout({
        appId: sandbox.appId,
        securityKey: sandbox.securityKey,
        products: PRODUCTS,
        fetch: sandbox.fetch,
        now: () => sandbox.now() + rig.clockError,
        ...options,
      });
      launched.push(checkout);
      return checkout;
    },
    /** Starts the app and waits for its first sync. */
    async launch(options = {}) {
      const checkout = rig.start(options);
      await settle(checkout.sync());
      return checkout;
    },
    async resume() {
      document.dispatchEvent(new Event('visibilitychange'));
      await drain();
    },
    calls: (name) => sandbox.log.filter((entry) => entry.name === name),
  };
  return rig;
}

export const offer = (checkout, id) => checkout.getState().products.find((product) => product.id === id);
export const gold = (checkout) => checkout.getState().balances.gold;
export const statuses = (checkout) => checkout.getState().history.map((item) => item.status);
