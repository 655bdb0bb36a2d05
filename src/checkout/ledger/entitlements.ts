import { toRecord } from './by-name.js';
import type { LedgerEntry } from './ledger.js';
import type { Statement } from './statement.js';
import type { Entitlement } from './types.js';

/** Long enough to ride out a weekend without a network, and short enough not to be worth unplugging for. */
export const RENEWAL_GRACE_MS = 72 * 3_600_000;

/** When access ends. A subscription gets its grace only while we have not asked DPI since it fell due. */
export function accessEnd(entry: LedgerEntry, syncedAt: number): number {
  const { endsAt, subscription, type } = entry;
  if (!endsAt) return type === 'limited-period' || type === 'subscription' ? 0 : Infinity;
  // DPI's list says nothing of a Galaxy Store subscription, whose dates come with their own grace.
  if (entry.source === 'galaxy-store') return endsAt;
  return subscription?.renews && syncedAt < endsAt ? endsAt + RENEWAL_GRACE_MS : endsAt;
}

/** A subscription that DPI calls active cannot be long over, so a clock that says so is ahead. */
export function showsClockAhead(entries: LedgerEntry[], now: number): boolean {
  return entries.some((entry) => entry.subscription?.renews && now > accessEnd(entry, 0));
}

/** Every purchase that gives access at `now`, the longest-lasting first. */
export function activePurchases(
  statement: Pick<Statement, 'entries' | 'syncedAt'>,
  now: number,
): Entitlement[] {
  const active: Entitlement[] = [];
  for (const entry of statement.entries) {
    const { grant, type, endsAt } = entry;
    if (!grant?.entitlement || entry.refunded || entry.ended || type === 'unknown') continue;
    if (now >= accessEnd(entry, statement.syncedAt)) continue;
    active.push({
      name: grant.entitlement,
      invoiceId: entry.invoiceId,
      productId: entry.itemId,
      title: entry.title,
      type,
      source: entry.source || 'samsung-checkout',
      endsAt,
      subscription: entry.subscription,
      inGrace: now >= (endsAt || Infinity),
    });
  }
  const end = (purchase: Entitlement): number => purchase.endsAt || Number.MAX_SAFE_INTEGER;
  return active.sort((a, b) => end(b) - end(a) || (a.invoiceId < b.invoiceId ? -1 : 1));
}

/** Groups purchases by a key, keeping their order. */
export function groupPurchases(active: Entitlement[], key: 'name' | 'productId'): Map<string, Entitlement[]> {
  const groups = new Map<string, Entitlement[]>();
  for (const purchase of active) {
    const group = groups.get(purchase[key]);
    if (group) group.push(purchase);
    else groups.set(purchase[key], [purchase]);
  }
  return groups;
}

/** For each name, the purchase that lasts longest. */
export function entitlementsOf(active: Entitlement[]): Record<string, Entitlement> {
  return toRecord(
    active
      .slice()
      .reverse()
      .map((purchase): [string, Entitlement] => [purchase.name, purchase]),
  );
}
