import { type CheckoutError, toCheckoutError } from '../../base/error.js';
import { type Ledger, type LedgerChange, reviseEntries } from '../ledger/ledger.js';
import { awaitsCancellation } from '../ledger/replacements.js';
import { buyerOf } from './countries.js';
import type { InvoiceReading } from './read-invoices.js';

export function recordCancellation(ledger: Ledger, invoiceId: string): LedgerChange {
  return reviseEntries(ledger, [invoiceId], () => ({
    subscription: { status: 'cancelled-by-buyer', renews: false },
  }));
}

/** Cancels each plan whose successor is delivered. One that fails is left for the next sync. */
export async function cancelReplacedPlans(
  { dpi, buyer, commit }: InvoiceReading,
  read: Ledger,
): Promise<{ ledger: Ledger; problems: CheckoutError[] }> {
  let ledger = read;
  const problems: CheckoutError[] = [];
  for (const { invoiceId } of Array.from(read.entries.values()).filter(awaitsCancellation)) {
    try {
      await dpi.cancelSubscription(buyerOf(buyer, read, invoiceId), invoiceId);
      ledger = await commit((latest) => recordCancellation(latest, invoiceId));
    } catch (cause) {
      problems.push(toCheckoutError(cause));
    }
  }
  return { ledger, problems };
}
