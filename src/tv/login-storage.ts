import type { LoginStorage } from '../account/types.js';
import { asText } from '../base/fields.js';
import { connectDatabase } from './database.js';
import { createLocalCache } from './local-cache.js';

const TABLE = 'logins';

/** Tokens are in IndexedDB, because a rotated one that a power cut loses signs the viewer out. */
export function createLoginStorage(key: string): LoginStorage {
  const transact = connectDatabase('tizen-checkout-login', [TABLE]);
  const cache = createLocalCache('login');
  return {
    lastUserId: () => asText(cache.get(key)),
    async load() {
      let found: { login?: { userId?: string } } | undefined;
      await transact((transaction, then) =>
        then(transaction.objectStore(TABLE).get(key), (value) => {
          found = value;
        }),
      );
      cache.set(key, found?.login?.userId || '');
      return found;
    },
    save(account) {
      cache.set(key, account.login?.userId || '');
      return transact((transaction) => transaction.objectStore(TABLE).put(account, key));
    },
  };
}
