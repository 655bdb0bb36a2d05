import { CheckoutError } from '../../base/error.js';
import type { Buyer } from '../../dpi/client.js';
import type { Invoice, Listing } from '../../dpi/types.js';
import type { Settings } from '../../settings/schema.js';
import { type Finding, fail, ok, warn } from '../finding.js';
import { checkAssumptions } from './assumptions.js';
import { createProbe, outcomeOf, type Target } from './probe.js';
import { checkProducts } from './products.js';
import { explainRefusal } from './refusal.js';

/** Stands in for a customer when none is named. It has bought nothing. */
export const MADE_UP_CUSTOMER = 'tizencheckoutdoctor';

function checkPurchases(listing: Listing<Invoice> | CheckoutError, buyer: Buyer): Finding[] {
  const madeUp = buyer.customerId === MADE_UP_CUSTOMER;
  if (listing instanceof CheckoutError) {
    return madeUp && listing.code === 'dpi-refused'
      ? [
          warn(
            `A made-up customer's purchases were refused. Name a real one with --customer.\n${listing.message}`,
          ),
        ]
      : [fail(`The purchase list could not be read. ${listing.message}`)];
  }
  const waiting = listing.rows.filter(({ applied, refunded }) => !applied && !refunded);
  return [
    ok(
      madeUp
        ? "The purchase list answers. --customer ID reads a real customer's."
        : `Purchases of this customer: ${listing.rows.length}, of which not yet applied: ${waiting.length}.`,
    ),
    ...listing.problems.map(({ message }) => fail(message)),
  ];
}

/** Reads one zone's two lists, and explains them. */
export async function checkZone(
  settings: Settings,
  target: Target,
  other: Target,
  buyer: Buyer,
): Promise<Finding[]> {
  const probe = createProbe(target);
  const listing = await outcomeOf(probe.listItems(buyer.country));
  if (listing instanceof CheckoutError)
    return [fail(await explainRefusal(listing, target, other, buyer.country))];
  const [first, second] = probe.exchanges;
  // Few sellers have the 101 products that make a second page, so ask for pages of one.
  if (first && !second && listing.rows.length > 1) {
    await outcomeOf(probe.repeat(first, { PageSize: 1, PageNumber: 2 }));
  }
  const purchases = await outcomeOf(probe.listInvoices(buyer));
  const bought = purchases instanceof CheckoutError ? [] : purchases.rows.map(({ itemId }) => itemId);
  return [
    ok(`DPI accepts the app ID and ${target.keyName}.`),
    ...checkProducts(settings, listing, buyer.country, bought),
    ...checkPurchases(purchases, buyer),
    ...checkAssumptions(probe.exchanges, target.key, settings.verifyCheckValues),
  ];
}
