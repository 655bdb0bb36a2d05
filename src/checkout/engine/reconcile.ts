import { CheckoutError, toCheckoutError } from '../../base/error.js';
import { periodEnd } from '../../dpi/rows.js';
import { type Ledger, type LedgerEntry, reviseEntries } from '../ledger/ledger.js';
import { grantOf, unknownType } from '../ledger/products.js';
import { cancelReplacedPlans } from './cancel.js';
import { buyerOf } from './countries.js';
import { type InvoiceReading, readInvoices } from './read-invoices.js';
import { sleep } from './sleep.js';

/** Samsung's guide allows three tries at apply; these are the waits before the second and the third. */
const APPLY_BACKOFF_MS = [500, 1500];
/** Enough to clear a backlog quickly, and within a browser's six connections to one host. */
const CALLS_AT_ONCE = 4;

export interface Reconciliation extends InvoiceReading {
  resting: string[];
  background?: boolean;
}

export interface Reconciled {
  ledger: Ledger;
  resting: string[];
  problems: CheckoutError[];
}

/** Makes a call for each invoice. One that fails holds up no other. */
async function callEach<T>(
  invoiceIds: string[],
  call: (invoiceId: string) => Promise<T>,
  failures: Map<string, CheckoutError>,
): Promise<Map<string, T>> {
  const answers = new Map<string, T>();
  const queue = invoiceIds.slice().reverse();
  async function work(): Promise<void> {
    for (let invoiceId = queue.pop(); invoiceId; invoiceId = queue.pop()) {
      try {
        answers.set(invoiceId, await call(invoiceId));
      } catch (cause) {
        failures.set(invoiceId, toCheckoutError(cause));
      }
    }
  }
  await Promise.all(Array.from({ length: CALLS_AT_ONCE }, work));
  return answers;
}

function held(invoiceId: string): CheckoutError {
  return new CheckoutError('purchase-pending', `Invoice ${invoiceId} is held for the seller to settle.`);
}

function started(entry: LedgerEntry, appliedAt?: number): Partial<LedgerEntry> {
  if (entry.type !== 'limited-period' || entry.endsAt) return { applied: true };
  return { applied: true, appliedAt, endsAt: periodEnd(appliedAt, entry.periodMinutes) };
}

/** For each paid, unapplied invoice: verify, commit the grant, apply. Any step may be repeated or cut off. */
export async function reconcile(job: Reconciliation): Promise<Reconciled> {
  const { dpi, buyer, table, commit } = job;
  const failures = new Map<string, CheckoutError>();

  let { ledger, problems, time, listed } = await readInvoices(job);
  const where = (invoiceIds: string[], test: (entry: LedgerEntry) => unknown): string[] =>
    invoiceIds.filter((invoiceId) => {
      const entry = ledger.entries.get(invoiceId);
      return entry && !entry.refunded && test(entry);
    });

  // Applying a pass starts its time, so only a viewer's own sync may.
  const deliverable = where(listed, ({ type }) => !job.background || type !== 'limited-period');
  const undelivered = where(deliverable, (entry) => {
    if (entry.grant || entry.applied) return false;
    if (entry.type === 'unknown')
      failures.set(entry.invoiceId, entry.heldFor ? held(entry.invoiceId) : unknownType(entry.itemId));
    return entry.type !== 'unknown';
  });
  const verified = await callEach(
    undelivered,
    (invoiceId) => dpi.verify(buyerOf(buyer, ledger, invoiceId), invoiceId),
    failures,
  );
  if (verified.size) {
    ledger = await commit((latest) =>
      // Checked again under the store's lock: another sync may have got here first.
      reviseEntries(latest, verified.keys(), ({ grant, itemId, type, unlocks }) =>
        grant || type === 'unknown' ? undefined : { grant: grantOf(table, itemId, type, unlocks) },
      ),
    );
  }

  let unapplied = where(
    deliverable,
    (entry) => entry.grant && !entry.applied && !job.resting.includes(entry.invoiceId),
  );
  const tried = unapplied;
  let errors: CheckoutError[] = [];
  for (let attempt = 0; unapplied.length && attempt <= APPLY_BACKOFF_MS.length; attempt++) {
    const applied = await callEach(
      unapplied,
      (invoiceId) => dpi.apply(buyerOf(buyer, ledger, invoiceId), invoiceId),
      failures,
    );
    try {
      if (applied.size) {
        ledger = await commit((latest) =>
          reviseEntries(latest, applied.keys(), (entry) => started(entry, applied.get(entry.invoiceId))),
        );
      }
      // A reply that was lost or refused, or that gave a period no end, is settled by the list.
      const unclear = where(
        unapplied,
        (entry) => !entry.applied || (entry.type === 'limited-period' && !entry.endsAt),
      );
      if (unclear.length) await sleep(APPLY_BACKOFF_MS[attempt] || 0);
      // A running pass's row has DPI's time, without which a TV that is ahead would find it over already.
      const needsTime = job.tvClock && !time && where(unapplied, ({ endsAt }) => endsAt).length;
      if (unclear.length || needsTime) ({ ledger, time } = await readInvoices(job));
      errors = [];
    } catch (cause) {
      // The grants are safe, so this fails no sync, and costs apply none of its tries.
      errors = [toCheckoutError(cause)];
    }
    unapplied = where(unapplied, (entry) => !entry.applied && !applied.has(entry.invoiceId));
  }

  const unsettled = where(Array.from(failures.keys()), (entry) => !entry.applied);
  const cancelled = await cancelReplacedPlans(job, ledger);
  return {
    ledger: cancelled.ledger,
    resting: where(tried, (entry) => !entry.applied),
    problems: problems.concat(
      errors,
      cancelled.problems,
      unsettled.map((invoiceId) => failures.get(invoiceId) as CheckoutError),
    ),
  };
}
