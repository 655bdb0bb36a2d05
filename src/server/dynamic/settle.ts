import { CheckoutError } from '../../base/error.js';
import { own } from '../../checkout/ledger/by-name.js';
import type { Ledger, LedgerChange, LedgerEntry, Order } from '../../checkout/ledger/ledger.js';
import { orderFor } from '../../checkout/ledger/orders.js';
import { asTitle } from './observe.js';
import { comparePrices } from './price.js';
import { toProduct } from './titles.js';
import type { DynamicProducts } from './types.js';

export interface Settlement {
  invoiceId: string;
  titleId: string;
  /** Allows a title that costs more than was paid, as after a coupon. */
  force?: boolean;
}

export function isHeld(entry: LedgerEntry): boolean {
  return !!entry.heldFor && !entry.refunded;
}

/** Every way in which the title could have been sold: the customer's own orders first, the latest of them first. */
function possibleOrders(
  ledger: Ledger,
  entry: LedgerEntry,
  titleId: string,
  products: DynamicProducts,
): Order[] {
  const placed = [...ledger.orders.values()].filter((order) => !order.invoiceId).reverse();
  const parent = own(products, entry.itemId);
  const title = Array.isArray(parent?.titles) ? parent.titles.find(({ id }) => id === titleId) : undefined;
  const listed = Object.keys(title?.prices ?? {})
    .flatMap((country) => (parent && title && toProduct(entry.itemId, parent, title, country)) || [])
    // No TV's order can have this ID, as theirs hold no colon.
    .map((product) => orderFor(`settled:${entry.invoiceId}`, product, entry.orderedAt));
  return [...placed, ...listed].filter(
    (order) => order.itemId === titleId && order.dynamic?.itemId === entry.itemId,
  );
}

/** Ties a held invoice to a title. The next sync or refresh verifies, grants and applies it like any other. */
export function settle(
  ledger: Ledger,
  { invoiceId, titleId, force }: Settlement,
  products: DynamicProducts,
): LedgerChange {
  const refuse = (why: string): CheckoutError => new CheckoutError('invalid-argument', why);
  const entry = ledger.entries.get(invoiceId);
  if (!entry || !isHeld(entry)) throw refuse(`This customer has no held invoice ${invoiceId}.`);
  const orders = possibleOrders(ledger, entry, titleId, products);
  const [likeliest] = orders;
  if (!likeliest)
    throw refuse(`${titleId} is neither a title of ${entry.itemId} nor one that this customer ordered.`);

  const covered = orders.find(
    ({ price, currency }) => currency === entry.currency && comparePrices(price, entry.price) <= 0,
  );
  if (!covered && !force) {
    throw refuse(
      `${titleId} costs ${likeliest.price} ${likeliest.currency}, and ${entry.price} ${entry.currency} was paid. If that is right, force it (--force).`,
    );
  }
  const order = { ...(covered ?? likeliest), invoiceId };
  return { orders: [order], entries: [{ ...entry, ...asTitle(entry, order) }] };
}
