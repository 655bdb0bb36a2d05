const LIBRARY = 'tizen-checkout';
const PENDING_KEY = 'tizen-checkout-sandbox:reset';

/** The running app holds its database open and may write again, so the next launch does the clearing. */
export function resetAndRelaunch(): void {
  localStorage.setItem(PENDING_KEY, 'pending');
  setTimeout(() => location.reload());
}

/** Call before the app starts: IndexedDB then queues the app's open behind this delete. */
export function finishReset(): void {
  if (localStorage.getItem(PENDING_KEY) === null) return;
  for (const key of Object.keys(localStorage))
    if (key.startsWith(`${LIBRARY}:`)) localStorage.removeItem(key);
  for (const name of [LIBRARY, `${LIBRARY}-login`]) indexedDB.deleteDatabase(name);
  localStorage.removeItem(PENDING_KEY);
}
