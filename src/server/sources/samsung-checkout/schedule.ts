import {
  isPending,
  type Ledger,
  type LedgerEntry,
  type Order,
  type Scope,
} from '../../../checkout/ledger/ledger.js';
import { awaitsCancellation } from '../../../checkout/ledger/replacements.js';
import { accessEnd, mayCharge, renewalDueAt } from '../../../checkout/ledger/subscriptions.js';
import { isFromDpi } from '../../../checkout/ledger/terms.js';
import type { LedgerState } from '../../core/ledger/tables.js';
import type { CommitEffect } from '../../core/ledger/update.js';
import { keyOf, tenantKey } from '../../platform/database/keys.js';
import type { Scheduler } from '../../platform/jobs/scheduler.js';
import type { JobDb } from '../../platform/jobs/table.js';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

/** The wait after an order, and the shortest between two reads. */
const SOON_MS = 10_000;
/** How long DPI lists consumables and passes. After that, no refund of one can be seen. */
const LISTED_MS = 90 * DAY;
/** How long an order's invoice is looked for, by what the payment sheet said. Even `cancelled` may have been paid. */
const ORDER_WATCH_MS: Record<Order['outcome'], number> = {
  paid: 30 * DAY,
  open: 2 * DAY,
  failed: DAY,
  cancelled: DAY,
};
/** How long a cancellation that the list does not show is looked for. */
const CANCEL_WATCH_MS = HOUR / 4;
/** A renewal that is late is asked about at least this often, until access ends. */
const LATE_RENEWAL_MS = 6 * HOUR;
/** A plan that ended on a failed payment is watched this long, in case DPI takes it up again. */
const FAILED_PLAN_WATCH_MS = 30 * DAY;

/** A pass is left for the viewer's own TV, and a held invoice for the operator. */
function awaitsDelivery(entry: LedgerEntry): boolean {
  const { type, refunded, applied, grant } = entry;
  return (
    isFromDpi(entry) && !refunded && !(applied && grant) && type !== 'limited-period' && type !== 'unknown'
  );
}

/** Whether DPI's list may yet show it renewed or refunded. */
function canChange(entry: LedgerEntry, readAt: number): boolean {
  const { type, subscription, endsAt = 0, orderedAt, refunded } = entry;
  // What has left a customer who did not pay for it is in no list of theirs.
  if (refunded || (entry.transfer === 'out' && entry.ended)) return false;
  if (subscription) {
    return (
      mayCharge(entry) ||
      readAt < endsAt + (subscription.status === 'payment-failed' ? FAILED_PLAN_WATCH_MS : 0)
    );
  }
  return (type === 'non-consumable' && !isPending(entry)) || readAt < orderedAt + LISTED_MS;
}

/** The longer something has been awaited, the less often it is asked about. */
function nextPollAt(wait: {
  waitingSince: number;
  lastReadAt: number;
  growth: number;
  maxDelayMs?: number;
}): number {
  const { waitingSince, lastReadAt, growth, maxDelayMs = DAY } = wait;
  return lastReadAt + Math.min(Math.max((lastReadAt - waitingSince) * growth, SOON_MS), maxDelayMs);
}

function nextForRenewal(entry: LedgerEntry, readAt: number): number {
  const [endsAt, dueAt] = [entry.endsAt ?? 0, renewalDueAt(entry)];
  if (readAt < dueAt) return readAt < endsAt ? endsAt : dueAt;
  const end = Math.max(accessEnd(entry), dueAt);
  // The read at the end of the grace is the one that lets `entitlement.ended` be sent.
  return readAt < end
    ? Math.min(
        nextPollAt({ waitingSince: dueAt, lastReadAt: readAt, growth: 1, maxDelayMs: LATE_RENEWAL_MS }),
        end,
      )
    : nextPollAt({ waitingSince: end, lastReadAt: readAt, growth: 1 });
}

function nextForOrder({ placedAt, outcome }: Order, readAt: number): number {
  if (readAt < placedAt) return placedAt + SOON_MS;
  const lastAt = placedAt + ORDER_WATCH_MS[outcome];
  if (readAt >= lastAt) return Infinity;
  // Anybody can place an order, so it earns under twenty reads. The TV's own syncs do not wait for them.
  const growth = (outcome === 'paid' || outcome === 'open') && readAt < placedAt + DAY ? 1 : 3;
  return Math.min(
    nextPollAt({ waitingSince: placedAt, lastReadAt: readAt, growth, maxDelayMs: 10 * DAY }),
    lastAt,
  );
}

const earliest = (times: number[]): number => times.reduce((a, b) => Math.min(a, b), Infinity);

/** When to look for a payment that is not delivered yet. `readAt` is when DPI's list was last read. */
function nextPaymentCheck({ orders, entries }: Ledger, readAt: number): number {
  return earliest([
    ...[...orders.values()].filter((order) => !order.invoiceId).map((order) => nextForOrder(order, readAt)),
    ...[...entries.values()]
      .filter((entry) => awaitsDelivery(entry) && canChange(entry, readAt))
      .map((entry) => nextPollAt({ waitingSince: entry.seenAt, lastReadAt: readAt, growth: 0.5 })),
  ]);
}

/** When to look whether DPI has carried out a cancellation. */
function nextCancelCheck({ entries }: Ledger, { cancelling, readAt }: LedgerState): number {
  const plan = cancelling && entries.get(cancelling.invoiceId);
  if (!plan || !isFromDpi(plan) || !mayCharge(plan) || readAt >= cancelling.askedAt + CANCEL_WATCH_MS)
    return Infinity;
  const { askedAt } = cancelling;
  return nextPollAt({ waitingSince: askedAt, lastReadAt: Math.max(readAt, askedAt), growth: 3 });
}

/** When to try again to cancel a plan whose successor was delivered. Each read does that, until it works. */
function nextReplacementCheck({ entries }: Ledger, readAt: number): number {
  return earliest(
    [...entries.values()].filter(awaitsCancellation).map(({ replacedBy = '' }) => {
      const waitingSince = entries.get(replacedBy)?.seenAt ?? readAt;
      return nextPollAt({ waitingSince, lastReadAt: readAt, growth: 1, maxDelayMs: HOUR });
    }),
  );
}

/** When to look for a renewal or a refund. */
function nextRefresh(ledger: Ledger, readAt: number, everyMs: number): number {
  const watched = [...ledger.entries.values()].filter(
    (entry) => isFromDpi(entry) && canChange(entry, readAt),
  );
  if (!watched.length) return Infinity;
  // Scattered, so that customers who were read together are not due together.
  const routine = readAt + everyMs * (1 - Math.random() / 5);
  return earliest([routine, ...watched.filter(mayCharge).map((entry) => nextForRenewal(entry, readAt))]);
}

/** Both read a customer's invoices. They are apart so that a new payment never waits behind a backlog. */
export const REFRESH_JOB = 'refresh';
export const PAYMENT_CHECK_JOB = 'payment-check';

/** Keeps one job for each customer who needs one, due when their invoices should next be read. */
export function planRefresh(scheduler: Scheduler, refreshSeconds: number): CommitEffect {
  return async (trx, { scope: { customerId }, after, change, state, at, country, replan, jobs }) => {
    const { entries = [], orders = [], syncedAt } = change;
    // A spend, the commonest commit, changes nothing here.
    if (!country || (syncedAt === undefined && !entries.length && !orders.length && !replan)) return {};

    const isNews = orders.some((order) => !order.invoiceId) || entries.some(awaitsDelivery);
    const checkAt = Math.min(
      nextPaymentCheck(after, state.readAt),
      nextCancelCheck(after, state),
      nextReplacementCheck(after, state.readAt),
      isNews ? at + SOON_MS : Infinity,
    );
    const refreshAt = nextRefresh(after, state.readAt, refreshSeconds * 1000);
    // Either job's read does for both, and a refresh that is due now may be in a backlog.
    const kind = checkAt <= Math.max(refreshAt, at + SOON_MS) ? PAYMENT_CHECK_JOB : REFRESH_JOB;
    const dueAt = Math.min(checkAt, refreshAt);
    const refreshJob = dueAt === Infinity ? undefined : kind;

    if (state.refreshJob && state.refreshJob !== refreshJob) {
      await scheduler.cancel(trx, { kind: state.refreshJob, key: customerId });
    }
    if (refreshJob) jobs.push({ kind, key: customerId, dueAt, data: { customerId, country } });
    return { refreshJob };
  };
}

export async function nextRefreshAt(db: JobDb, scope: Scope): Promise<number | undefined> {
  const { dueAt } = await db
    .selectFrom('checkout_jobs')
    .select(({ fn }) => fn.min('due_at').as('dueAt'))
    .where('queue', '=', tenantKey(scope))
    .where('kind', 'in', [PAYMENT_CHECK_JOB, REFRESH_JOB])
    .where('key', '=', keyOf(scope.customerId))
    .executeTakeFirstOrThrow();
  return dueAt === null ? undefined : Math.round(dueAt);
}
