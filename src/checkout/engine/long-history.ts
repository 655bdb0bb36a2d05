import type { Ledger, LedgerChange, Sale } from '../ledger/ledger.js';
import type { ProductTable } from '../ledger/products.js';
import { observeInvoices } from './observe.js';
import { sleep } from './sleep.js';

/** As many invoices as a slow TV gets through between two key presses. */
const SLICE = 1000;

export interface SlicedRecording {
  table: ProductTable;
  /** Commits a change that is not worth showing by itself. */
  commitQuietly(change: (ledger: Ledger) => LedgerChange): Promise<Ledger>;
}

/** Lets the TV answer keys between two passes over a long history. */
export function pauseAfter(invoiceCount: number): Promise<void> | undefined {
  return invoiceCount > SLICE ? sleep(0) : undefined;
}

/**
 * Records the delivered invoices of a long list a slice at a time, and resolves to those that are left.
 * These commits give no credit and leave `syncedAt` alone, so it does no harm to be cut off between two.
 */
export async function recordInSlices(
  job: SlicedRecording,
  before: Ledger,
  sales: Sale[],
  now: number,
): Promise<Sale[]> {
  if (sales.length <= SLICE) return sales;
  const isDelivered = (sale: Sale): boolean => sale.applied && !sale.subscription;
  const delivered = sales.filter(isDelivered);
  try {
    for (let start = 0; start < delivered.length; start += SLICE) {
      await sleep(0);
      const slice = delivered.slice(start, start + SLICE);
      if (!observeInvoices(before, slice, job.table, now).entries.length) continue;
      await job.commitQuietly((latest) => observeInvoices(latest, slice, job.table, now));
    }
  } catch {
    // The sync's own commit tries them all again, and deals with a failure.
    return sales;
  }
  return sales.filter((sale) => !isDelivered(sale));
}
