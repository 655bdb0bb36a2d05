import { toCheckoutError } from '../../base/error.js';
import type { Customer } from '../../checkout/engine/ports.js';
import type { Statement } from '../../checkout/ledger/statement.js';
import { mayCharge } from '../../checkout/ledger/subscriptions.js';
import type { Services } from '../services.js';

/** Cancels a subscription. DPI may have acted though its reply never came, so then its list decides. */
export async function cancelSubscription(
  { storeWith, engineWith, scopeOf }: Services,
  customer: Customer,
  invoiceId: string,
): Promise<Statement> {
  const { customerId, country } = customer;
  // First, so that the list is also read after a kill, or when a call that timed out is carried out later.
  await storeWith({ country, cancelling: invoiceId }).update(scopeOf(customerId), () => ({}));
  const engine = engineWith({ country, mustExist: true });
  try {
    return await engine.cancelSubscription(customer, invoiceId);
  } catch (error) {
    if (toCheckoutError(error).code === 'unknown-subscription') throw error;
    const report = await engine.sync(customer, { resting: [], background: true }).catch(() => undefined);
    const listed = report?.statement.entries.find((one) => one.invoiceId === invoiceId);
    if (report && listed && !mayCharge(listed)) return report.statement;
    throw error;
  }
}
