import { observe } from '../../checkout/engine/observe.js';
import { own } from '../../checkout/ledger/by-name.js';
import type { Ledger, Order, Sale } from '../../checkout/ledger/ledger.js';
import { periodEnd } from '../../dpi/rows.js';
import type { Invoice } from '../../dpi/types.js';
import { candidatesFor, chooseOrder, ordersAround } from './match.js';
import type { DynamicProducts } from './types.js';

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
