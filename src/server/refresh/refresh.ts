import type { Buyer } from '../../dpi/client.js';
import { customerTag, errorFields } from '../http/log-fields.js';
import { UnknownCustomer } from '../ledger/update.js';
import { backoff } from '../scheduler/backoff.js';
import type { JobHandler } from '../scheduler/types.js';
import type { Services } from '../services.js';
import { PAYMENT_CHECK_JOB, REFRESH_JOB } from './jobs.js';

const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = 3_600_000;
const LOGGED_PROBLEMS = 5;

/** Reads customers' invoices with no TV asking. The commit of each read schedules the next. */
export function handleRefreshes({ config, scheduler, dpiLimit, engineWith }: Services): void {
  const handler: JobHandler<Buyer> = {
    atOnce: dpiLimit.atOnce,
    async run({ data: buyer }, signal) {
      const engine = engineWith({ mustExist: true, background: true }, dpiLimit.inBackground(signal));
      try {
        const { problems } = await engine.sync(
          { ...buyer, zone: config.zone },
          { resting: [], background: true },
        );
        if (!problems.length || signal.aborted) return;
        const errors = problems
          .slice(0, LOGGED_PROBLEMS)
          .map((error) => errorFields(error, buyer.customerId));
        config.logger.warn({ customer: customerTag(buyer.customerId), errors }, 'refreshed with problems');
      } catch (error) {
        if (!(error instanceof UnknownCustomer)) throw error;
      }
    },
    retryAt: ({ attempts }, now) => now + backoff(attempts, FIRST_RETRY_MS, LONGEST_RETRY_MS),
    customerOf: (buyer) => buyer.customerId,
  };
  scheduler.handle(PAYMENT_CHECK_JOB, handler);
  scheduler.handle(REFRESH_JOB, handler);
}
