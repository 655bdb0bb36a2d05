import { toCheckoutError } from '../../base/error.js';
import type { Buyer, DpiClient } from '../../dpi/client.js';
import type { Listing } from '../../dpi/types.js';
import type { Ledger, Sale } from '../ledger/ledger.js';
import { awaitsInvoice, isRecent } from '../ledger/orders.js';
import { isFromDpi } from '../ledger/terms.js';

/** Anybody can place orders, so the reads that they cause are bounded. */
const MOST_ORDER_COUNTRIES = 2;

/** The buyer as DPI knows them for one invoice. */
export function buyerOf(buyer: Buyer, ledger: Ledger | undefined, invoiceId: string): Buyer {
  return { customerId: buyer.customerId, country: ledger?.entries.get(invoiceId)?.country || buyer.country };
}

/** The countries that have listed an invoice, or soon may. `knownCountry` stands in for records that name none. */
export function countriesOf(ledger: Ledger, now: number, knownCountry?: string): string[] {
  const countries = new Set<string | undefined>();
  ledger.entries.forEach((entry) => {
    if (isFromDpi(entry) && entry.transfer !== 'in') countries.add(entry.country || knownCountry);
  });
  // An order counts until DPI has been read after its day, however long an outage delays that.
  const ordered = Array.from(ledger.orders.values())
    .filter(
      (order) =>
        !order.invoiceId && (isRecent(order, Math.min(now, ledger.syncedAt)) || awaitsInvoice(order)),
    )
    .sort((a, b) => Number(awaitsInvoice(b)) - Number(awaitsInvoice(a)) || b.placedAt - a.placedAt)
    .map((order) => order.country || knownCountry);
  for (const country of Array.from(new Set(ordered)).slice(0, MOST_ORDER_COUNTRIES)) countries.add(country);
  return Array.from(countries).filter((country): country is string => !!country);
}

/**
 * The buyer's invoices in their own country and the others, since DPI may list only those of the country asked
 * for. Each is marked with the first that lists it, so where DPI lists them all, one read is enough from then on.
 */
export async function listInCountries(
  dpi: DpiClient,
  buyer: Buyer,
  others: string[],
): Promise<Listing<Sale>> {
  const listing: Listing<Sale> = await dpi.listInvoices(buyer);
  for (const row of listing.rows) row.country = buyer.country;
  for (const country of others.filter((other) => other !== buyer.country)) {
    try {
      const { rows, problems } = await dpi.listInvoices({ customerId: buyer.customerId, country });
      const listed = new Set(listing.rows.map((row) => row.invoiceId));
      for (const row of rows)
        if (!listed.has(row.invoiceId)) listing.rows.push(Object.assign(row, { country }));
      listing.problems = listing.problems.concat(problems);
    } catch (cause) {
      const error = toCheckoutError(cause);
      // A country that DPI no longer serves must not stop the viewer from buying in this one.
      if (error.code !== 'dpi-refused') throw error;
      listing.problems.push(error);
    }
  }
  return listing;
}
