import type { Kysely } from 'kysely';
import type { Customer } from '../../checkout/engine/ports.js';
import type { Statement } from '../../checkout/ledger/statement.js';
import { mayCharge } from '../../checkout/ledger/subscriptions.js';
import { toCheckoutError } from '../../dpi/error.js';
import { scopeColumn } from '../ledger/scope.js';
import type { LedgerTables } from '../ledger/tables.js';
import { lockLedger } from '../ledger/update.js';
import type { Services } from '../services.js';
import { schedulePaymentCheck } from './jobs.js';
import { SOON_MS } from './plan.js';

/** Cancels a subscription. DPI may have acted though its reply never came, so then its list decides. */
export async function cancelSubscription(
  { config, database, scheduler, engineWith, scopeOf }: Services,
  customer: Customer,
  invoiceId: string,
): Promise<Statement> {
  const scope = scopeOf(customer.customerId);
  const engine = engineWith({ country: customer.country });

  const checkSoon = (): Promise<void> =>
    database.transact(async (trx: Kysely<LedgerTables>) => {
      if (await lockLedger(trx, scope))
        await schedulePaymentCheck(scheduler, trx, customer, config.now() + SOON_MS);
    }, scopeColumn(scope));

  // First, in case this process is killed during the call.
  await checkSoon();
  try {
    return await engine.cancelSubscription(customer, invoiceId);
  } catch (error) {
    if (toCheckoutError(error).code === 'unknown-subscription') throw error;
    const report = await engine.sync(customer, { resting: [], background: true }).catch(() => undefined);
    const listed = report?.statement.entries.find((one) => one.invoiceId === invoiceId);
    if (report && listed && !mayCharge(listed)) return report.statement;
    // A call that timed out may still be carried out.
    await checkSoon();
    throw error;
  }
}
