import { IDBFactory, IDBKeyRange } from 'fake-indexeddb';
import { onTestFinished, vi } from 'vitest';
import type { Checkout, CheckoutOptions, createCheckout } from '../../src/index.js';
import type { Sandbox } from '../../src/sandbox/index.js';
import { type Folder, type Release, readJson, readText, settings } from './fixtures.js';

export type Library = typeof createCheckout;

export interface TvStorage {
  indexedDB: IDBFactory;
  localStorage: Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>;
}

interface DatabaseDump {
  name: string;
  version: number;
  stores: Record<string, { autoIncrement: boolean; rows: { key: IDBValidKey; value: unknown }[] }>;
}

/** The `createCheckout` of the released script. */
export function releasedLibrary(release?: Release): Library {
  const self = {} as { TizenCheckout: { createCheckout: Library } };
  new Function('self', readText('tizen-checkout.js', release))(self);
  return self.TizenCheckout.createCheckout;
}

function restoreUndefined(value: unknown): unknown {
  if (value === '$undefined') return undefined;
  if (Array.isArray(value)) return value.map(restoreUndefined);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, restoreUndefined(field)]));
}

export const databaseDump = (folder: Folder, release?: Release): DatabaseDump =>
  restoreUndefined(readJson(`${folder}/indexeddb.json`, release)) as DatabaseDump;

export const resultOf = <Result>(request: IDBRequest<Result>): Promise<Result> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

export function newStorage(items: Record<string, string> = {}): TvStorage {
  const kept = new Map(Object.entries(items));
  return {
    indexedDB: new IDBFactory(),
    localStorage: {
      getItem: (key) => kept.get(key) ?? null,
      setItem: (key, value) => void kept.set(key, value),
      removeItem: (key) => void kept.delete(key),
    },
  };
}

/** A TV's storage as the release left it. */
export async function restoreStorage(folder: Folder, release?: Release): Promise<TvStorage> {
  const storage = newStorage(readJson(`${folder}/local-storage.json`, release));
  const { name, version, stores } = databaseDump(folder, release);
  const opening = storage.indexedDB.open(name, version);
  opening.onupgradeneeded = () => {
    for (const [table, { autoIncrement, rows }] of Object.entries(stores)) {
      const store = opening.result.createObjectStore(table, { autoIncrement });
      for (const { key, value } of rows) store.put(value, key);
    }
  };
  (await resultOf(opening)).close();
  return storage;
}

/** Starts a library on a TV, and waits for its first sync. */
export async function launch(
  library: Library,
  sandbox: Sandbox,
  storage: TvStorage,
  options: Partial<CheckoutOptions>,
): Promise<Checkout> {
  const globals = { ...storage, IDBKeyRange, webapis: sandbox.webapis, document: new EventTarget() };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  const checkout = library({ appId: settings.appId, now: sandbox.tvNow, ...options });
  onTestFinished(() => {
    checkout.dispose();
    vi.unstubAllGlobals();
  });
  await checkout.sync();
  return checkout;
}

export const unreachable = (): Promise<never> => Promise.reject(new TypeError('Failed to fetch'));
