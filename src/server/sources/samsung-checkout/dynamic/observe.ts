import { observe } from '../../../../checkout/engine/observe.js';
import { own } from '../../../../checkout/ledger/by-name.js';
import type { Ledger, Order, Sale } from '../../../../checkout/ledger/ledger.js';
import { periodEnd } from '../../../../dpi/rows.js';
import type { Invoice } from '../../../../dpi/types.js';
import { type DynamicProducts, samePrice } from './titles.js';

/** DPI's clock may be this far behind the server's. */
const SKEW_MS = 2 * 60_000;
/** Ample for a sheet on which a card is being registered, and too short to sit on a sale price. */
const PAYING_MS = 60 * 60_000;
const LIKELIEST_FIRST: Order['outcome'][] = ['paid', 'open', 'failed', 'cancelled'];

function ordersAround(invoice: Invoice, orders: Order[]): Order[] {
  return orders.filter(
    (order) =>
      order.dynamic?.itemId === invoice.itemId &&
      (invoice.dynamicId ?? order.itemId) === order.itemId &&
      invoice.orderedAt >= order.placedAt - SKEW_MS &&
      invoice.orderedAt <= order.placedAt + PAYING_MS,
  );
}

/** The orders that an invoice can be for. The server wrote their prices, so none is dearer than what was paid. */
function candidatesFor(invoice: Invoice, orders: Order[]): Order[] {
  return ordersAround(invoice, orders).filter((order) => samePrice(order, invoice));
}

/** How unlikely an order is to be an invoice's own. An unlikely one is still used where there is no other. */
function doubt({ reportedInvoiceId, outcome }: Order, { invoiceId }: Invoice): number {
  if (reportedInvoiceId && reportedInvoiceId !== invoiceId) return LIKELIEST_FIRST.length;
  return LIKELIEST_FIRST.indexOf(outcome);
}

/**
 * The one order that accounts for an invoice, if there is one. What the TV reported may choose between
 * candidates, as they cost the same; what it cannot tell apart is not guessed.
 */
function chooseOrder(invoice: Invoice, candidates: Order[]): Order | undefined {
  const named = candidates.filter((order) => order.reportedInvoiceId === invoice.invoiceId);
  const paid = candidates.filter((order) => order.outcome === 'paid' && !order.reportedInvoiceId);
  const best = [named, paid].find((orders) => orders.length) ?? candidates;
  if (new Set(best.map((order) => order.itemId)).size !== 1) return undefined;
  // Any of them gives the title, so this only decides which TV says "Thank you". Of equals, the latest.
  return [...best].sort((a, b) => doubt(b, invoice) - doubt(a, invoice)).at(-1);
}

/** The invoice as if DPI had sold the title itself. From here on the ordinary rules apply. */
export function asTitle(invoice: Invoice, { itemId, title, dynamic }: Order): Sale {
  const periodMinutes = dynamic?.periodMinutes;
  return {
    ...invoice,
    itemId,
    title,
    type: periodMinutes ? 'limited-period' : 'non-consumable',
    periodMinutes,
    endsAt: invoice.applied ? periodEnd(invoice.appliedAt, periodMinutes) : undefined,
    ended: undefined,
    unlocks: dynamic?.unlocks,
    heldFor: undefined,
  };
}

/** The engine neither grants nor applies an invoice of unknown type. */
function asHeld(invoice: Invoice, orders: Order[]): Sale {
  const fitting = candidatesFor(invoice, orders);
  // After a coupon no price fits, and the title must go off sale all the same.
  const candidates = fitting.length ? fitting : ordersAround(invoice, orders);
  return { ...invoice, type: 'unknown', heldFor: [...new Set(candidates.map((order) => order.itemId))] };
}

function withApplyTime(ledger: Ledger, invoice: Invoice, now: number): Invoice {
  if (!invoice.applied || invoice.appliedAt) return invoice;
  // AppliedTime is optional, and a rental must start all the same.
  return { ...invoice, appliedAt: ledger.entries.get(invoice.invoiceId)?.appliedAt ?? now };
}

/** Matches dynamic invoices to orders inside the commit that records them, and holds the rest. */
export function observeDynamic(products: DynamicProducts): typeof observe {
  return (ledger, invoices, table, now) => {
    const orders = [...ledger.orders.values()].filter((order) => order.dynamic);
    const byInvoice = new Map(orders.map((order) => [order.invoiceId, order]));
    // A product stays dynamic for those who ordered under it, also once the seller has withdrawn it.
    const ordered = new Set(orders.map((order) => order.dynamic?.itemId));
    const isDynamic = ({ itemId }: Invoice): boolean => ordered.has(itemId) || !!own(products, itemId);

    let free = orders.filter((order) => !order.invoiceId);
    const matched: Order[] = [];
    const unmatched = invoices
      .filter((invoice) => isDynamic(invoice) && !byInvoice.has(invoice.invoiceId))
      .filter(({ invoiceId }) => !ledger.entries.get(invoiceId)?.grant)
      .sort((a, b) => a.orderedAt - b.orderedAt);
    // An order that a TV has tied to its invoice is out of the running for every other.
    const isNamed = ({ invoiceId }: Invoice): boolean =>
      orders.some((order) => order.reportedInvoiceId === invoiceId);
    for (const invoice of [...unmatched.filter(isNamed), ...unmatched.filter((one) => !isNamed(one))]) {
      const order = chooseOrder(invoice, candidatesFor(invoice, free));
      if (!order) continue;
      free = free.filter((other) => other !== order);
      matched.push({ ...order, invoiceId: invoice.invoiceId });
      byInvoice.set(invoice.invoiceId, order);
    }

    const sales = invoices.map((invoice) => {
      const order = byInvoice.get(invoice.invoiceId);
      if (order) return asTitle(withApplyTime(ledger, invoice, now), order);
      return unmatched.includes(invoice) ? asHeld(invoice, free) : invoice;
    });
    const change = observe(ledger, sales, table, now);
    return { ...change, orders: [...(change.orders ?? []), ...matched] };
  };
}
