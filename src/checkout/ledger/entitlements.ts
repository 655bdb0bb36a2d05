import { toRecord } from './by-name.js';
import type { LedgerEntry } from './ledger.js';
import { entitlementNames } from './products.js';
import type { Statement } from './statement.js';
import { givesAccess } from './subscriptions.js';
import { termsOf } from './terms.js';
import type { Entitlement } from './types.js';

/** Each entitlement that an entry gives, with the entry as it counts for that one. */
export function partsOf(entry: LedgerEntry): [name: string, part: LedgerEntry][] {
  return entitlementNames(entry.grant).map((name) => {
    const endsAt = entry.laterEnds?.find(([other]) => other === name)?.[1];
    return [name, endsAt ? { ...entry, endsAt, ended: false } : entry];
  });
}

/** Every purchase that gives access at `now`, once for each name that it gives, the longest-lasting first. */
export function activePurchases(statement: Pick<Statement, 'entries'>, now: number): Entitlement[] {
  const active: Entitlement[] = [];
  for (const entry of statement.entries) {
    const { type } = entry;
    if (type === 'unknown') continue;
    for (const [name, part] of partsOf(entry)) {
      if (!givesAccess(part, now)) continue;
      const { endsAt } = part;
      const { billedBy, manageUrl } = termsOf(entry);
      active.push({
        name,
        invoiceId: entry.invoiceId,
        productId: entry.itemId,
        title: entry.title,
        type,
        source: entry.source || 'samsung-checkout',
        endsAt,
        subscription: entry.subscription,
        inGrace: now >= (endsAt || Infinity),
        billedBy,
        manageUrl,
      });
    }
  }
  const end = (purchase: Entitlement): number => purchase.endsAt || Number.MAX_SAFE_INTEGER;
  const key = ({ invoiceId, name }: Entitlement): string => `${invoiceId}\0${name}`;
  return active.sort((a, b) => end(b) - end(a) || (key(a) < key(b) ? -1 : 1));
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
