import { vi } from 'vitest';
import { CheckoutError } from '../../src/base/error.js';
import { EMPTY_LEDGER, scopeKey, withChange } from '../../src/checkout/ledger/ledger.js';
import { createCheckout } from '../../src/index.js';
import { createTvDevice } from '../../src/tv/device.js';
import { COINS_PER_PACK } from './books.js';

const never = () => new Promise(() => {});
const turn = () => new Promise((resolve) => setImmediate(resolve));

export function memoryStore() {
  const ledgers = new Map();
  const current = (scope) => ledgers.get(scopeKey(scope)) ?? EMPTY_LEDGER;
  return {
    read: async (scope) => current(scope),
    async update(scope, change) {
      ledgers.set(scopeKey(scope), withChange(current(scope), change(current(scope))));
      return current(scope);
    },
  };
}

/** The app on a TV whose plug can be pulled at any point where it waits on the world outside. */
export class Machine {
  checkout = undefined;
  clockError = 0;
  diskFailures = 0;
  /** Who the app last found signed in. */
  viewer = undefined;
  onState = (_state) => {};
  /** Called before and after every call to the network, the disk and the sheet. */
  onAwait = () => {};
  /** Called at the moment when the app asks for the sheet. */
  onSheet = (_customer) => {};
  /** Stands between the app and the TV's payment sheet. */
  sheet = (pay) => pay();
  #life = { over: true };
  #diskWork = new Set();
  #cache = new Map();

  /** `optionsOf` gives more of the app's options, and gets the wrapper for a call that a crash can cut off. */
  constructor(sandbox, openStore, optionsOf = (_mortal) => ({})) {
    this.optionsOf = optionsOf;
    this.sandbox = sandbox;
    this.openStore = openStore;
  }

  get running() {
    return !this.#life.over;
  }

  launch() {
    const life = { over: false };
    this.#life = life;
    const mortal =
      (call) =>
      async (...args) => {
        if (!life.over) this.onAwait();
        if (life.over) return never();
        const result = call(...args);
        await result.catch(() => {});
        if (!life.over) this.onAwait();
        return life.over ? never() : result;
      };
    const store = this.openStore();
    const onDisk = (call) =>
      mortal(async (...args) => {
        if (this.diskFailures > 0) {
          this.diskFailures--;
          throw new CheckoutError('storage-unavailable', 'The disk failed.', { retryable: true });
        }
        const work = call(...args);
        this.#diskWork.add(work);
        return work.finally(() => this.#diskWork.delete(work));
      });
    const options = this.optionsOf(mortal);
    const device = createTvDevice(this.sandbox.appId, options);

    this.checkout = createCheckout({
      appId: this.sandbox.appId,
      securityKey: this.sandbox.securityKey,
      products: { coins: { balance: 'gold', amount: COINS_PER_PACK } },
      now: () => this.sandbox.now() + this.clockError,
      fetch: mortal(this.sandbox.fetch),
      store: {
        read: onDisk((scope) => store.read(scope)),
        update: onDisk((scope, change, requestId) => store.update(scope, change, requestId)),
      },
      device: {
        ...device,
        viewer: () => {
          this.viewer = device.viewer();
          return this.viewer;
        },
        pay: (...args) => {
          if (!life.over) this.onSheet(...args);
          return mortal(() => this.sheet(() => device.pay(...args), ...args))();
        },
      },
      cache: {
        get: (key) => JSON.parse(this.#cache.get(key) ?? 'null'),
        set: (key, value) => life.over || this.#cache.set(key, JSON.stringify(value)),
      },
      ...options,
    });
    this.checkout.subscribe((state) => this.onState(state));
  }

  crash() {
    this.#life.over = true;
    this.checkout?.dispose();
  }

  /** Runs the app until a call settles, skipping ahead whenever it waits only on a timer. A crash gives undefined. */
  async finish(call) {
    const life = this.#life;
    let outcome: unknown;
    Promise.allSettled([call]).then(([settled]) => {
      outcome = settled;
    });
    for (let idleTurns = 0; !outcome && !life.over; idleTurns++) {
      if (this.#diskWork.size) idleTurns = 0;
      await this.diskAtRest();
      await turn();
      if (outcome || idleTurns < 2 || this.#diskWork.size) continue;
      if (idleTurns > 10_000) throw new Error('A call never settled.');
      vi.advanceTimersToNextTimer();
    }
    return life.over ? undefined : outcome;
  }

  diskAtRest() {
    return Promise.allSettled(this.#diskWork);
  }
}
