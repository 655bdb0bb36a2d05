import { keyOf } from '../database/key.js';
import type { JobName } from '../scheduler/types.js';

/** It names the package, so that a server for another phone app leaves these jobs alone. */
export function jobKindOf(store: string): string {
  return `galaxy-store/${store.split('/').slice(2).join('/')}`;
}

/** The job that asks Samsung about a purchase. Its data is the purchase's key. */
export function confirmationJob(store: string, purchaseId: string): JobName & { data: string } {
  return { kind: jobKindOf(store), key: purchaseId, data: keyOf(purchaseId) };
}
