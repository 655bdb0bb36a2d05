import { CheckoutError, describe } from '../base/error.js';
import { withTimeout } from '../base/timeout.js';

const DATABASE = 'tizen-checkout';
/** The version of everything stored: the database's own, and the `format` of each ledger in it. */
export const FORMAT = 1;
const TABLES = ['ledgers', 'records', 'damaged'];

export function newerFormat(): CheckoutError {
  return new CheckoutError(
    'storage-newer',
    'Purchases were saved by a newer version of this app. Update the app.',
  );
}

function storageError(cause: unknown): CheckoutError {
  if (cause instanceof CheckoutError && cause.code !== 'timeout') return cause;
  if ((cause as Error | null)?.name === 'VersionError') return newerFormat();
  if (typeof indexedDB === 'undefined') {
    const advice = "Under Node, install fake-indexeddb and import 'fake-indexeddb/auto' first.";
    return new CheckoutError(
      'storage-unavailable',
      `Purchases cannot be saved: there is no IndexedDB. ${advice}`,
      { cause },
    );
  }
  const full = (cause as Error | null)?.name === 'QuotaExceededError';
  return new CheckoutError(
    'storage-unavailable',
    `Purchases cannot be saved (${describe(cause)}). ${full ? 'Free some space on' : 'Restart'} the TV and try again.`,
    { retryable: true, cause },
  );
}

/** Runs `next` inside the transaction when a request succeeds. A throw undoes the transaction. */
export type Then = <T>(request: IDBRequest<T>, next: (result: T) => void) => void;

/** Resolves when the transaction is on disk. It works by callbacks, as promises outlive one on old engines. */
export type Transact = (work: (transaction: IDBTransaction, then: Then) => void) => Promise<void>;

export function connectDatabase(databaseName = DATABASE, tables = TABLES): Transact {
  let connection: Promise<IDBDatabase> | undefined;

  const open = (): Promise<IDBDatabase> =>
    new Promise((resolve, reject) => {
      const request = indexedDB.open(databaseName, FORMAT);
      request.onerror = () => reject(request.error);
      request.onupgradeneeded = () => {
        for (const name of tables)
          request.result.createObjectStore(name, { autoIncrement: name === 'damaged' });
      };
      request.onsuccess = () => {
        const database = request.result;
        database.onversionchange = database.onclose = () => {
          database.close();
          connection = undefined;
        };
        resolve(database);
      };
    });

  return async (work) => {
    try {
      connection = connection || withTimeout('IndexedDB', open());
      const database = await connection;
      await new Promise((resolve, reject) => {
        // Engines too old to know `durability` always flush.
        const transaction = database.transaction(tables, 'readwrite', { durability: 'strict' });
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error);
        work(transaction, (request, next) => {
          request.onsuccess = () => {
            try {
              next(request.result);
            } catch (cause) {
              reject(cause);
              transaction.abort();
            }
          };
        });
      });
    } catch (cause) {
      const error = storageError(cause);
      if (error !== cause) {
        // The next try starts afresh, in case the connection is what broke.
        connection?.then((database) => database.close()).catch(() => {});
        connection = undefined;
      }
      throw error;
    }
  };
}
