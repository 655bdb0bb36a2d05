import type { ConsoleSession } from '../server/features/operators/types.js';

// The session's token, never the key, is kept for as long as the tab is open. A cookie would be sent with
// other sites' requests too. Where storage is blocked, the session lasts until the page is loaded again.
const ITEM = `tizen-checkout-console:${location.pathname}`;

export function savedSession(): ConsoleSession | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(ITEM) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

export function saveSession(session: ConsoleSession | undefined): void {
  try {
    if (session) sessionStorage.setItem(ITEM, JSON.stringify(session));
    else sessionStorage.removeItem(ITEM);
  } catch {}
}
