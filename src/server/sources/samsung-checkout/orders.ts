import { CheckoutError } from '../../../base/error.js';
import type { Ledger, Order } from '../../../checkout/ledger/ledger.js';
import { entitlementNames } from '../../../checkout/ledger/products.js';
import type { Product } from '../../../checkout/ledger/types.js';
import { isPaidForAnother } from '../../core/ledger/move.js';
import { type LedgerTables, scopeColumn } from '../../core/ledger/tables.js';
import { batchesOf, type Commit } from '../../core/ledger/update.js';
import { type AnyDb, tablesOf } from '../../platform/database/database.js';
import { keyOf } from '../../platform/database/keys.js';

const DAY = 86_400_000;

/** Long enough to pay with a saved card. A TV that lost its power is back on about when it ends. */
const SHEET_HOLD_MS = 3 * 60_000;
/** How many orders with no invoice a customer may have. Anybody can place them, and each is in every reply. */
const MOST_UNMATCHED = 20;
const MOST_TELLING_FIRST: Order['outcome'][] = ['paid', 'open', 'failed', 'cancelled'];

/** A reported payment is support's evidence, and a title's order has its terms. Both last as long as DPI's list. */
function isExpired({ placedAt, outcome, dynamic }: Order, now: number): boolean {
  return now > placedAt + (outcome === 'paid' || dynamic ? 90 : 30) * DAY;
}

/** An invoice that comes without its order is delivered all the same, or held if it is for a title. */
function staleOrders({ after, change, at }: Commit): Order[] {
  const unmatched = [...after.orders.values()].filter((order) => !order.invoiceId).reverse();
  const rank = (order: Order): number => {
    // The sheet of the newest is open, or has only just answered.
    if (order === unmatched[0] || change.orders?.includes(order)) return -1;
    return MOST_TELLING_FIRST.indexOf(order.outcome);
  };
  const kept = unmatched.filter((order) => !isExpired(order, at)).sort((a, b) => rank(a) - rank(b));
  const keep = new Set(kept.slice(0, MOST_UNMATCHED));
  return unmatched.filter((order) => !keep.has(order));
}

export async function dropStaleOrders(trx: AnyDb, commit: Commit): Promise<void> {
  const ids = staleOrders(commit).map(({ orderId }) => keyOf(orderId));
  for (const batch of batchesOf(ids)) {
    await tablesOf<LedgerTables>(trx)
      .deleteFrom('checkout_records')
      .where('scope', '=', scopeColumn(commit.scope))
      .where('kind', '=', 'orders')
      .where('id', 'in', batch)
      .execute();
  }
}

/** The checks that only the server can make of an order for a plan. `plans` are those on sale. */
export function checkPlanOrder(
  ledger: Ledger,
  orderId: string,
  product: Product,
  plans: Product[],
  now: number,
): void {
  if (product.type !== 'subscription' || ledger.orders.has(orderId)) return;
  if (
    [...ledger.entries.values()].some((entry) => entry.itemId === product.id && isPaidForAnother(entry, now))
  ) {
    throw new CheckoutError(
      'already-owned',
      `This account already pays for ${product.id}, which was moved to another.`,
    );
  }

  const names = entitlementNames(product.grant);
  const rivals = plans.filter(({ grant }) => entitlementNames(grant).some((one) => names.includes(one)));
  const isOpenRival = ({ itemId, outcome, invoiceId, placedAt }: Order): boolean =>
    outcome === 'open' &&
    !invoiceId &&
    now < placedAt + SHEET_HOLD_MS &&
    rivals.some(({ id }) => id === itemId);
  if ([...ledger.orders.values()].some(isOpenRival)) {
    const message =
      'A payment sheet for this plan is open on another TV. Finish there, or try again in three minutes.';
    throw new CheckoutError('payment-open-elsewhere', message, { retryable: true });
  }
}
