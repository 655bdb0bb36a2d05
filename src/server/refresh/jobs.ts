import type { CommitEffect } from '../ledger/update.js';
import type { Scheduler } from '../scheduler/types.js';
import { awaitsDelivery, nextCancelCheck, nextPaymentCheck, nextRefresh, SOON_MS } from './plan.js';

/** Both read a customer's invoices. They are apart so that a new payment never waits behind a backlog. */
export const REFRESH_JOB = 'refresh';
export const PAYMENT_CHECK_JOB = 'payment-check';

/** Keeps one job for each customer who needs one, due when their invoices should next be read. */
export function planRefresh(scheduler: Scheduler, refreshSeconds: number): CommitEffect {
  return async (trx, { scope: { customerId }, after, change, state, at, country, replan }) => {
    const { entries = [], orders = [], syncedAt } = change;
    // A spend, the commonest commit, changes nothing here.
    if (!country || (syncedAt === undefined && !entries.length && !orders.length && !replan)) return {};

    const isNews = orders.some((order) => !order.invoiceId) || entries.some(awaitsDelivery);
    const checkAt = Math.min(
      nextPaymentCheck(after, state.readAt),
      nextCancelCheck(after, state),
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
    if (refreshJob) {
      await scheduler.schedule(trx, { kind, key: customerId, dueAt, data: { customerId, country } });
    }
    return { refreshJob };
  };
}
