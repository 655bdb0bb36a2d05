import { toRecord } from './by-name.js';
import { activePurchases, entitlementsOf } from './entitlements.js';
import { historyOf } from './history.js';
import { isPending } from './ledger.js';
import { type BesideLedger, offersOf } from './offers.js';
import { awaitsInvoice, PENDING_HOLD_MS } from './orders.js';
import { entitlementNames } from './products.js';
import { awaitsCancellation, isReplaceable } from './replacements.js';
import type { Statement } from './statement.js';
import { accessEnd, mayCharge, mayRunUntil, renewalDueAt, subscriptionsOf } from './subscriptions.js';
import { RENEWAL_GRACE_MS } from './terms.js';
import { trialEnds } from './trials.js';
import type { Entitlement, HistoryItem, OfferedProduct, Product, Subscription } from './types.js';

/** A sheet that failed or never answered may still have charged, so its invoice is watched for this long. */
const DOUBT_MS = 10 * 60_000;

export interface Holdings {
  view: {
    products: OfferedProduct[];
    entitlements: Record<string, Entitlement>;
    activePurchases: Entitlement[];
    subscriptions: Subscription[];
    balances: Record<string, number>;
    history: HistoryItem[];
  };
  /** A payment, a renewal or a cancellation is due to show up at DPI. */
  expectsNews: boolean;
  /** Entitlements that a sync may bring, each with the time from which a sync can tell. */
  inDoubt: [name: string, since: number][];
  /** When the passing of time next changes any of this. */
  changesAt: number;
}

export const NO_STATEMENT: Statement = { revision: 0, syncedAt: 0, entries: [], orders: [], balances: [] };

/** What a viewer has and may buy at `now`. */
export function holdingsOf(
  products: Product[],
  statement: Statement = NO_STATEMENT,
  now: number,
  signedIn: boolean,
  beside: BesideLedger = {},
): Holdings {
  let changesAt = Infinity;
  let expectsNews = false;
  const before = (deadline: number): boolean => {
    if (now < deadline) changesAt = Math.min(changesAt, deadline);
    return now < deadline;
  };

  const pendingIds = new Set<string>();
  const undeliveredIds = new Set(statement.orders.filter(awaitsInvoice).map((order) => order.itemId));
  const inDoubt: Holdings['inDoubt'] = [];
  // A long history is mostly top-ups, which matter only to the balances and the history.
  const live = statement.entries.filter(
    (entry) => entry.type !== 'consumable' || entry.grant?.entitlement || isPending(entry),
  );
  for (const entry of live) {
    for (const id of isPending(entry) ? entry.heldFor || [entry.itemId] : []) {
      undeliveredIds.add(id);
      if (before(entry.seenAt + PENDING_HOLD_MS)) pendingIds.add(id);
    }
    if (awaitsCancellation(entry)) expectsNews = true;
    for (const [, end] of entry.laterEnds || []) before(end);
    if (!before(accessEnd(entry)) && mayCharge(entry)) {
      for (const name of entitlementNames(entry.grant)) inDoubt.push([name, accessEnd(entry)]);
    }
    if (!entry.endsAt || before(entry.endsAt)) continue;
    before(mayRunUntil(entry));
    // A renewal is watched for from the time of its charge, until its grace is over.
    const dueAt = renewalDueAt(entry);
    if (mayCharge(entry) && !before(dueAt) && before(dueAt + RENEWAL_GRACE_MS)) expectsNews = true;
  }
  const orders = statement.orders.filter(
    (order) => !order.invoiceId && before(order.placedAt + PENDING_HOLD_MS),
  );
  for (const order of orders) {
    if (awaitsInvoice(order)) pendingIds.add(order.itemId);
    else if (before(order.placedAt + DOUBT_MS)) expectsNews = true;
  }

  for (const { id, grant } of products) {
    if (undeliveredIds.has(id)) for (const name of entitlementNames(grant)) inDoubt.push([name, 0]);
  }

  const balances = new Map<string, number>();
  for (const { grant } of products) if (grant.credit) balances.set(grant.credit.balance, 0);
  for (const [name, amount] of statement.balances) balances.set(name, amount);

  const active = activePurchases({ entries: live }, now);
  const subscriptions = subscriptionsOf(live, now);
  const trials = trialEnds(products, live);
  for (const held of trials.size ? [...active, ...subscriptions] : []) {
    if (now < (trials.get(held.invoiceId) || 0)) held.trialEndsAt = trials.get(held.invoiceId);
  }
  const replaceableIds = new Set(live.filter(isReplaceable).map((entry) => entry.invoiceId));
  // One that was transferred to this viewer is their own.
  const plansOfOthers = beside.plansOfOthers?.filter(
    (plan) => !live.some((entry) => entry.invoiceId === plan.invoiceId),
  );
  const boughtIds = signedIn && !statement.syncedAt ? undefined : new Set(live.map((entry) => entry.itemId));
  return {
    view: {
      products: offersOf(products, {
        ...beside,
        plansOfOthers,
        active,
        subscriptions,
        replaceableIds,
        pendingIds,
        boughtIds,
      }),
      entitlements: entitlementsOf(active),
      activePurchases: active,
      subscriptions,
      balances: toRecord(balances),
      history: historyOf(statement.entries, orders, trials),
    },
    expectsNews: expectsNews || pendingIds.size > 0,
    inDoubt,
    changesAt,
  };
}
