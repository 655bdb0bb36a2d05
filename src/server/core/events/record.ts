import { randomUUID } from 'node:crypto';
import { balancesOf } from '../../../checkout/ledger/balances.js';
import { withOutageGrace } from '../../../checkout/ledger/current-entries.js';
import type { Ledger, LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { entitlementNames, type ProductTable } from '../../../checkout/ledger/products.js';
import { accessEnd } from '../../../checkout/ledger/subscriptions.js';
import { tablesOf } from '../../platform/database/database.js';
import type { Scheduler } from '../../platform/jobs/scheduler.js';
import { entriesAt } from '../ledger/read.js';
import type { Commit, CommitEffect } from '../ledger/update.js';
import { byEntitlement, type PurchaseChange, purchaseChanges, runningAt } from './changes.js';
import { noteOverlaps } from './overlaps.js';
import { saveEvents } from './store.js';
import { EXPIRY_JOB } from './tables.js';
import type { CheckoutEvent, CheckoutEventType } from './types.js';

type Running = Map<string, LedgerEntry>;

function toEvents(changes: PurchaseChange[], running: Running, commit: Commit): CheckoutEvent[] {
  const { scope, after, state, at } = commit;
  const access = Object.fromEntries([...running].map(([name, { endsAt }]) => [name, { endsAt }]));
  const balances = Object.fromEntries(balancesOf(after));
  // Taken from the time, so that it also goes on growing after an erasure or a restored backup.
  const first = Math.max(Math.floor(at), (state.sequence ?? 0) + 1);
  return changes.map(({ type, entry, ...marks }, index) => ({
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
      store: entry.outside?.store,
      price: entry.price,
      currency: entry.currency,
      orderedAt: entry.orderedAt,
      refunded: entry.refunded,
      entitlements: entitlementNames(entry.grant),
      credit: entry.grant?.credit,
      endsAt: entry.endsAt,
      subscription: entry.subscription,
      ...marks,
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

/** What the customer has gained or lost that no purchase's own event tells of. */
function entitlementChanges(told: Running, running: Running): PurchaseChange[] {
  const only = (type: CheckoutEventType, these: Running, others: Running): PurchaseChange[] =>
    [...these].flatMap(([entitlement, entry]) =>
      others.has(entitlement) ? [] : { type, entry, entitlement },
    );
  return [...only('entitlement.started', running, told), ...only('entitlement.ended', told, running)];
}

/** Writes an event for each change that a commit makes or finds, and keeps the job that wakes at the next end. */
export function recordEvents(scheduler: Scheduler, products: ProductTable): CommitEffect {
  return async (trx, commit) => {
    const { scope, state, at } = commit;
    const entriesOf = ({ entries, syncedAt }: Ledger): LedgerEntry[] =>
      entriesAt(entries.values(), products, syncedAt, at);
    const after = entriesOf(commit.after);
    const before = commit.change.entries?.length || !state.running ? entriesOf(commit.before) : after;
    const bought = before === after ? [] : purchaseChanges(before, after, commit);
    const running = runningAt(after, at);
    const overlap = await noteOverlaps(tablesOf(trx), after, commit);

    const isNews = ({ entry }: PurchaseChange): boolean =>
      commit.announce || commit.before.entries.has(entry.invoiceId);
    const changes = [...bought, ...entitlementChanges(announced(before, after, bought, commit), running)]
      .filter(isNews)
      .concat(overlap.changes);
    const events = changes.length ? toEvents(changes, running, commit) : [];
    if (events.length) await saveEvents(tablesOf(trx), commit, events);

    /** When it ends if DPI is never read again. That counts from the stored `activeAt`, and not from today's grace. */
    function lastMoment(entry: LedgerEntry): number {
      const activeAt = commit.after.entries.get(entry.invoiceId)?.activeAt;
      return accessEnd(withOutageGrace({ ...entry, activeAt }, commit.after.syncedAt, Infinity));
    }
    const nextEnd = [...running.values()].map(lastMoment).reduce((a, b) => Math.min(a, b), overlap.until);
    const expiryAt = nextEnd === Infinity ? undefined : nextEnd;
    if (expiryAt !== state.expiryAt) {
      const job = { kind: EXPIRY_JOB, key: scope.customerId, data: scope.customerId };
      if (expiryAt) commit.jobs.push({ ...job, dueAt: expiryAt });
      else await scheduler.cancel(trx, job);
    }
    return {
      running: [...running].map(([name, { invoiceId }]) => [name, invoiceId]),
      overlapping: overlap.invoiceIds,
      expiryAt,
      sequence: events.at(-1)?.data.sequence ?? state.sequence,
    };
  };
}
