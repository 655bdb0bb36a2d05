import { CheckoutError } from '../../base/error.js';
import type { Buyer, DpiClient } from '../../dpi/client.js';
import type { Invoice } from '../../dpi/types.js';
import { EMPTY_LEDGER, type Ledger, type LedgerChange, type Sale, withChange } from '../ledger/ledger.js';
import { withReplacements } from '../ledger/replacements.js';
import { renewalDueAt } from '../ledger/subscriptions.js';
import { RENEWAL_GRACE_MS } from '../ledger/terms.js';
import { countriesOf, listInCountries } from './countries.js';
import { recordInSlices, type SlicedRecording } from './long-history.js';
import { type observe, same } from './observe.js';
import type { TvClock } from './ports.js';
import { ordersMovedWithClock, timeFromInvoices } from './tv-time.js';

/** How often a list is read again because another sync or a cancellation changed a plan meanwhile. */
const MOST_REREADS = 2;

export interface InvoiceReading extends SlicedRecording {
  dpi: DpiClient;
  buyer: Buyer;
  knownCountry?: string;
  observe: typeof observe;
  read(): Promise<Ledger>;
  /** Resolves once the change is durable. */
  commit(change: (ledger: Ledger) => LedgerChange): Promise<Ledger>;
  /** Hears of a ledger that could not be saved. It holds no new credit, and counts as no commit. */
  onUnsaved(ledger: Ledger): void;
  now(): number;
  tvClock?: TvClock;
}

export interface InvoicesRead {
  ledger: Ledger;
  /** The IDs of the invoices in DPI's list. */
  listed: string[];
  problems: CheckoutError[];
  time?: number;
}

const planTerms = (invoice?: Invoice): Partial<Invoice> => ({
  endsAt: invoice?.endsAt,
  subscription: invoice?.subscription,
});

/** A plan that DPI still calls active gives access also where its dates, or our clock, say that it is long over. */
function withActiveAt(invoice: Invoice, now: number): Sale {
  if (!invoice.subscription) return invoice;
  const overdue = !invoice.endsAt || now >= renewalDueAt(invoice) + RENEWAL_GRACE_MS;
  return { ...invoice, activeAt: invoice.subscription.renews && overdue ? now : undefined };
}

function undated({ invoiceId }: Invoice): CheckoutError {
  return new CheckoutError(
    'unreadable-row',
    `DPI's row ${invoiceId} has no usable SubsEndTime. Check it in the portal.`,
  );
}

/** With no `syncedAt`, as balances are not known. */
async function showListAlone(job: InvoiceReading): Promise<void> {
  const { rows, time } = await job.dpi.listInvoices(job.buyer);
  job.tvClock?.correct(time);
  const sales = rows.map((row) => withActiveAt(row, job.now()));
  const { entries } = job.observe(EMPTY_LEDGER, sales, job.table, job.now());
  job.onUnsaved({ ...withChange(EMPTY_LEDGER, { entries }), revision: 0 });
}

/** Reads DPI's list into the ledger. A list that may be older than the ledger's word on a plan does not undo it. */
export async function readInvoices(job: InvoiceReading, rereads = 0): Promise<InvoicesRead> {
  const before = await job.read().catch(async (cause) => {
    // Without its storage a TV can still give access, and offer Cancel, by DPI's list.
    if (job.tvClock) await showListAlone(job).catch(() => {});
    throw cause;
  });
  const countries = countriesOf(before, job.now(), job.knownCountry);
  const { rows, problems, time } = await listInCountries(job.dpi, job.buyer, countries);
  const uncorrected = job.now();
  job.tvClock?.correct(time, timeFromInvoices(rows, before, uncorrected));
  const now = Math.max(job.now(), time || 0);
  const sales = rows.map((row) => withActiveAt(row, now));
  // A server answers no keys, and writes a list's events together.
  const unrecorded = job.tvClock ? await recordInSlices(job, before, sales, now) : sales;

  let overtaken = false;
  function change(latest: Ledger, listed: Sale[]): LedgerChange {
    const current = listed.map((sale) => {
      if (!sale.subscription) return sale;
      const terms = planTerms(latest.entries.get(sale.invoiceId));
      if (same(terms, planTerms(before.entries.get(sale.invoiceId))) || same(terms, planTerms(sale)))
        return sale;
      overtaken = true;
      return { ...sale, ...terms };
    });
    const moved = job.tvClock ? ordersMovedWithClock(latest, uncorrected, now) : [];
    const changes = job.observe(withChange(latest, { orders: moved }), current, job.table, now);
    return withReplacements(latest, { ...changes, orders: moved.concat(changes.orders || []) }, now);
  }
  const ledger = await job
    .commit((latest) => change(latest, unrecorded))
    .catch((cause) => {
      // A full disk must not hide a renewal from the viewer.
      job.onUnsaved({ ...withChange(before, change(before, sales)), revision: before.revision });
      throw cause;
    });
  // We cannot tell which of the two was the newer, but a list that is asked for now is newer than both.
  if (overtaken && rereads < MOST_REREADS) return readInvoices(job, rereads + 1);

  const undatedPlans = rows.filter((row) => row.subscription && !row.endsAt);
  return {
    ledger,
    time,
    listed: rows.map((row) => row.invoiceId),
    problems: problems.concat(undatedPlans.map(undated)),
  };
}
