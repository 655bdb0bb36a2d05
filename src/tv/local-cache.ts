import type { Cache } from '../checkout/session/cache.js';

/** localStorage is read without waiting, which suits a first screen, and loses late writes, which suits no ledger. */
export function createLocalCache(appId: string): Cache {
  const prefix = `tizen-checkout:1:${appId}:`;
  return {
    get(key) {
      try {
        return JSON.parse(localStorage.getItem(prefix + key) || 'null');
      } catch {
        return undefined;
      }
    },
    keys() {
      try {
        return Array.from({ length: localStorage.length }, (_, index) => localStorage.key(index) || '')
          .filter((key) => key.startsWith(prefix))
          .map((key) => key.slice(prefix.length));
      } catch {
        return [];
      }
    },
    set(key, value) {
      try {
        const json = JSON.stringify(value);
        if (localStorage.getItem(prefix + key) === json) return;
        // Removed first, so that a full store is left with nothing rather than something outdated.
        localStorage.removeItem(prefix + key);
        localStorage.setItem(prefix + key, json);
      } catch {
        // Everything here can be fetched again.
      }
    },
  };
}
