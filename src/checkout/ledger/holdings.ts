import { toRecord } from './by-name.js';
import { accessEnd, activePurchases, entitlementsOf, RENEWAL_GRACE_MS } from './entitlements.js';
import { historyOf } from './history.js';
import { isPending } from './ledger.js';
import { offersOf } from './offers.js';
import { awaitsInvoice, PENDING_HOLD_MS } from './orders.js';
import type { Statement } from './statement.js';
import type { Entitlement, HistoryItem, OfferedProduct, Product } from './types.js';

/** A sheet that failed or never answered may still have charged, so its invoice is watched for this long. */
const DOUBT_MS = 10 * 60_000;

export interface Holdings {
  view: {
    products: OfferedProduct[];
    entitlements: Record<string, Entitlement>;
    activePurchases: Entitlement[];
    balances: Record<string, number>;
    history: HistoryItem[];
  };
  /** A payment or a renewal is due to show up at DPI. */
  expectsNews: boolean;
  /** When the passing of time next changes any of this. */
  changesAt: number;
}

const NOTHING: Statement = { revision: 0, syncedAt: 0, entries: [], orders: [], balances: [] };

/** What a viewer has and may buy at `now`. */
export function holdingsOf(products: Product[], statement: Statement = NOTHING, now: number): Holdings {
  let changesAt = Infinity;
  let expectsNews = false;
  const before = (deadline: number): boolean => {
    if (now < deadline) changesAt = Math.min(changesAt, deadline);
    return now < deadline;
  };

  const pendingIds = new Set<string>();
  for (const entry of statement.entries) {
    if (isPending(entry) && before(entry.seenAt + PENDING_HOLD_MS)) {
      for (const id of entry.heldFor || [entry.itemId]) pendingIds.add(id);
    }
    if (!entry.endsAt || before(entry.endsAt)) continue;
    before(accessEnd(entry, statement.syncedAt));
    if (entry.subscription?.renews && before(entry.endsAt + RENEWAL_GRACE_MS)) {
      // DPI may charge a renewal late, and buying again meanwhile would make two subscriptions.
      pendingIds.add(entry.itemId);
    }
  }
  const orders = statement.orders.filter(
    (order) => !order.invoiceId && before(order.placedAt + PENDING_HOLD_MS),
  );
  for (const order of orders) {
    if (awaitsInvoice(order)) pendingIds.add(order.itemId);
    else if (before(order.placedAt + DOUBT_MS)) expectsNews = true;
  }

  const balances = new Map<string, number>();
  for (const { grant } of products) if (grant.credit) balances.set(grant.credit.balance, 0);
  for (const [name, amount] of statement.balances) balances.set(name, amount);

  const active = activePurchases(statement, now);
  return {
    view: {
      products: offersOf(products, active, pendingIds),
      entitlements: entitlementsOf(active),
      activePurchases: active,
      balances: toRecord(balances),
      history: historyOf(statement.entries, orders),
    },
    expectsNews: expectsNews || pendingIds.size > 0,
    changesAt,
  };
}
