import { randomUUID } from 'node:crypto';
import { balancesOf } from '../../../checkout/ledger/balances.js';
import { currentEntries } from '../../../checkout/ledger/current-entries.js';
import type { LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { entitlementNames, type ProductTable } from '../../../checkout/ledger/products.js';
import { accessEnd, givesAccess } from '../../../checkout/ledger/subscriptions.js';
import type { Scheduler } from '../../platform/jobs/scheduler.js';
import type { Commit, CommitEffect } from '../ledger/update.js';
import {
  byEntitlement,
  endsByReading,
  isResumption,
  type PurchaseChange,
  purchaseChanges,
  runningAt,
} from './changes.js';
import { saveEvents } from './store.js';
import { type EventDb, EXPIRY_JOB } from './tables.js';
import type { CheckoutEvent } from './types.js';

type Running = Map<string, LedgerEntry>;

function toEvents(changes: PurchaseChange[], running: Running, commit: Commit): CheckoutEvent[] {
  const { scope, after, state, at } = commit;
  const access = Object.fromEntries([...running].map(([name, { endsAt }]) => [name, { endsAt }]));
  const balances = Object.fromEntries(balancesOf(after));
  // Taken from the time, so that it also goes on growing after an erasure or a restored backup.
  const first = Math.max(Math.floor(at), (state.sequence ?? 0) + 1);
  return changes.map(({ type, entry, was, entitlement }, index) => ({
    id: `evt_${randomUUID().replaceAll('-', '')}`,
    type,
    timestamp: new Date(at).toISOString(),
    data: {
      ...scope,
      sequence: first + index,
      invoiceId: entry.invoiceId,
      productId: entry.itemId,
      title: entry.title,
      productType: entry.type,
      source: entry.source ?? 'samsung-checkout',
      price: entry.price,
      currency: entry.currency,
      orderedAt: entry.orderedAt,
      refunded: entry.refunded,
      entitlements: entitlementNames(entry.grant),
      credit: entry.grant?.credit,
      endsAt: entry.endsAt,
      subscription: entry.subscription,
      resumed: isResumption({ type, entry, was }) || undefined,
      entitlement,
      access,
      balances,
    },
  }));
}

/** The entitlements that receivers have been told of, or would have been had there always been events. */
function announced(
  before: LedgerEntry[],
  after: LedgerEntry[],
  changes: PurchaseChange[],
  commit: Commit,
): Running {
  const earlier =
    commit.state.running ??
    [...runningAt(before, commit.at)].map(([name, { invoiceId }]) => [name, invoiceId] as const);
  const entries = new Map(after.map((entry) => [entry.invoiceId, entry]));
  const begun = changes.filter(
    ({ type }) => type === 'purchase.delivered' || type === 'subscription.renewed',
  );
  const names = byEntitlement(begun.map(({ entry }) => entry));
  for (const [name, invoiceId] of earlier) {
    const entry = entries.get(invoiceId);
    if (entry) names.set(name, entry);
  }
  return names;
}

/** A plan from before there were events, which was over then and still is, is no news however its record changes. */
function isOldHistory({ entry, was }: PurchaseChange, { state, at }: Commit): boolean {
  if (state.sequence !== undefined || !was?.subscription || givesAccess(was, at) || givesAccess(entry, at))
    return false;
  return !state.running?.some(([, invoiceId]) => invoiceId === entry.invoiceId);
}

/** Writes an event for each change that a commit makes or finds, and keeps the job that wakes at the next end. */
export function recordEvents(scheduler: Scheduler, products: ProductTable): CommitEffect {
  return async (trx, commit) => {
    const { scope, state, at } = commit;
    const before = currentEntries(commit.before.entries.values(), products);
    const after = commit.change.entries?.length
      ? currentEntries(commit.after.entries.values(), products)
      : before;
    const changes =
      after === before
        ? []
        : purchaseChanges(before, after).filter((change) => !isOldHistory(change, commit));

    const running = runningAt(after, at);
    const unread = runningAt(after.filter(endsByReading), state.readAt);
    for (const [entitlement, entry] of announced(before, after, changes, commit)) {
      if (running.has(entitlement)) continue;
      const plan = unread.get(entitlement);
      if (plan) running.set(entitlement, plan);
      else changes.push({ type: 'entitlement.ended', entry, entitlement });
    }
    const isNews = ({ entry }: PurchaseChange): boolean =>
      commit.announce || commit.before.entries.has(entry.invoiceId);
    const events = changes.length ? toEvents(changes.filter(isNews), running, commit) : [];
    if (events.length) await saveEvents(trx as EventDb, scheduler, scope, events, at);

    const ends = [...running.values()].filter((entry) => !endsByReading(entry)).map(accessEnd);
    const nextEnd = ends.reduce((a, b) => Math.min(a, b), Infinity);
    const expiryAt = nextEnd === Infinity ? undefined : nextEnd;
    if (expiryAt !== state.expiryAt) {
      const job = { kind: EXPIRY_JOB, key: scope.customerId, data: scope.customerId };
      await (expiryAt ? scheduler.schedule(trx, { ...job, dueAt: expiryAt }) : scheduler.cancel(trx, job));
    }
    return {
      running: [...running].map(([name, { invoiceId }]) => [name, invoiceId]),
      expiryAt,
      sequence: events.at(-1)?.data.sequence ?? state.sequence,
    };
  };
}
