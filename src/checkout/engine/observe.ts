import { withCurrentGrant } from '../ledger/current-entries.js';
import type { Ledger, LedgerChange, LedgerEntry, Order, Sale } from '../ledger/ledger.js';
import { likeliestOrder, recentOrders } from '../ledger/orders.js';
import { grantOf, type ProductTable } from '../ledger/products.js';
import { accessEnd, mayCharge } from '../ledger/subscriptions.js';
import { isFromDpi } from '../ledger/terms.js';
import type { Grant } from '../ledger/types.js';

/** As long as DPI keeps its shortest-lived invoices. */
const UNLISTED_PLAN_MS = 90 * 24 * 3_600_000;

function grantAfterListing(table: ProductTable, invoice: Sale, known?: Grant): Grant | undefined {
  if (known) return known;
  if (!invoice.applied || invoice.type === 'unknown') return undefined;
  // Applied, but not by us: its credit went to another TV or an earlier install. Access goes with the account.
  const { credit: _credit, ...access } = grantOf(table, invoice.itemId, invoice.type, invoice.unlocks);
  return access;
}

function merged(
  table: ProductTable,
  invoice: Sale,
  known: LedgerEntry | undefined,
  now: number,
): LedgerEntry {
  // Not a spread, which the build for old TVs turns into a slow loop: this runs for every invoice of every sync.
  const entry: LedgerEntry = Object.assign({}, known, invoice, {
    seenAt: known?.seenAt ?? now,
    refunded: invoice.refunded || known?.refunded === true,
    grant: grantAfterListing(table, invoice, known?.grant),
  });
  if (invoice.subscription) entry.endsAt = invoice.endsAt || known?.endsAt;
  // A period runs from the first apply. Marking it unapplied, and applying again, does not start another.
  if (known?.type === 'limited-period' && known.endsAt) {
    const sameApply = (invoice.appliedAt || Infinity) <= (known.appliedAt || 0);
    if (!invoice.endsAt || (invoice.endsAt > known.endsAt && !sameApply)) {
      entry.appliedAt = known.appliedAt;
      entry.endsAt = known.endsAt;
      entry.ended = known.ended || invoice.ended;
    }
  }
  return withCurrentGrant(entry, table);
}

/** Whether two records hold the same. A missing field and an undefined one are alike. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false;
  const [left, right] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  for (const field in left) if (!same(left[field], right[field])) return false;
  for (const field in right) if (!(field in left) && right[field] !== undefined) return false;
  return true;
}

/** A plan that DPI stopped listing would otherwise keep its entitlement off sale for ever. */
function longUnlisted(ledger: Ledger, invoices: Sale[], now: number): LedgerEntry[] {
  return Array.from(ledger.entries.values())
    .filter(
      (entry) =>
        isFromDpi(entry) &&
        entry.transfer !== 'in' &&
        mayCharge(entry) &&
        now > accessEnd(entry) + UNLISTED_PLAN_MS,
    )
    .filter((entry) => !invoices.some(({ invoiceId }) => invoiceId === entry.invoiceId))
    .map((entry) => ({ ...entry, subscription: { status: 'expired', renews: false } }));
}

/** The entries that some of DPI's invoices add or change, and the orders that they came of. */
export function observeInvoices(
  ledger: Ledger,
  invoices: Sale[],
  table: ProductTable,
  now: number,
): { entries: LedgerEntry[]; orders: Order[] } {
  const entries: LedgerEntry[] = [];
  const matched: Order[] = [];
  let unmatched = recentOrders(ledger, now).filter((order) => !order.invoiceId && !order.dynamic);

  for (const invoice of invoices) {
    const known = ledger.entries.get(invoice.invoiceId);
    const entry = merged(table, invoice, known, now);
    if (same(entry, known)) continue;
    entries.push(entry);

    // A subscription that is taken out again may come back under its old ID.
    const revived = known?.subscription && !mayCharge(known) && (invoice.endsAt || 0) > (known.endsAt || 0);
    if (revived && entry.replacedBy) entry.replacedBy = undefined;
    const order = (!known || revived) && likeliestOrder(unmatched, invoice);
    if (order) {
      matched.push({ ...order, invoiceId: invoice.invoiceId });
      unmatched = unmatched.filter((other) => other !== order);
    }
  }
  return { entries, orders: matched };
}

/** Brings the ledger up to date with DPI's list. It credits nothing, and a missing invoice takes nothing. */
export function observe(ledger: Ledger, invoices: Sale[], table: ProductTable, now: number): LedgerChange {
  const { entries, orders } = observeInvoices(ledger, invoices, table, now);
  return { syncedAt: now, entries: entries.concat(longUnlisted(ledger, invoices, now)), orders };
}
