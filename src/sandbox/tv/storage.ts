import type { StorageState } from '../types.js';

type Host = Partial<Pick<typeof globalThis, 'IDBFactory' | 'IDBDatabase' | 'IDBObjectStore'>>;

/** By IndexedDB implementation, so that each is wrapped once and obeys the sandbox installed last. */
const rulers = new WeakMap<object, () => StorageState>();

function before<Owner>(owner: Owner, method: keyof Owner, step: (self: Owner) => void): void {
  const original = owner[method] as (...args: unknown[]) => unknown;
  owner[method] = function (this: Owner, ...args: unknown[]): unknown {
    step(this);
    return original.apply(this, args);
  } as Owner[keyof Owner];
}

/** A full disk takes the write, and then aborts its transaction. */
function runOutOfSpace({ transaction }: IDBObjectStore): void {
  if (transaction.error) return;
  const value = new DOMException('Sandbox: storage is full.', 'QuotaExceededError');
  Object.defineProperty(transaction, 'error', { value, writable: true, configurable: true });
  transaction.addEventListener('success', () => transaction.abort(), { capture: true, once: true });
}

/** Makes the host's IndexedDB, where it has one, fail as `setStorage` says. */
export function ruleStorage(
  { IDBFactory, IDBDatabase, IDBObjectStore }: Host,
  state: () => StorageState,
): void {
  if (!IDBFactory || !IDBDatabase || !IDBObjectStore) return;
  const wrapped = rulers.has(IDBFactory);
  rulers.set(IDBFactory, state);
  if (wrapped) return;
  const is = (wanted: StorageState): boolean => rulers.get(IDBFactory)?.() === wanted;

  function demandAvailable(): void {
    if (is('unavailable')) throw new DOMException('Sandbox: storage is unavailable.', 'InvalidStateError');
  }
  before(IDBFactory.prototype, 'open', demandAvailable);
  before(IDBDatabase.prototype, 'transaction', demandAvailable);
  for (const write of ['put', 'add'] as const) {
    before(IDBObjectStore.prototype, write, (store) => is('full') && runOutOfSpace(store));
  }
}
