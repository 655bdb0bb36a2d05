import type { Assumptions } from '../assumptions.js';
import { DAY } from '../time.js';
import type { SandboxInvoice } from '../types.js';
import type { Call, Reply } from './call.js';
import { page } from './page.js';
import { invoiceRow, itemRow } from './rows.js';

const PAGE_LIMIT = 100;
const HISTORY_SPAN = 90 * DAY;

export function listProducts(call: Call): Reply {
  call.demandCheckValue(['AppID', 'CountryCode']);
  return page(call, {
    field: 'ItemDetails',
    entries: Array.from(call.state.products.values()),
    toRow: (product) => itemRow(product, call),
    size: call.count('PageSize', { fallback: PAGE_LIMIT, max: PAGE_LIMIT }),
    number: call.count('PageNumber', { fallback: 1 }),
  });
}

function hasAgedOut({ type, orderedAt }: SandboxInvoice, now: number): boolean {
  return (type === 'consumable' || type === 'limited-period') && now - orderedAt >= HISTORY_SPAN;
}

/** Multiplying by the golden ratio scatters invoices in the same way for every page. */
const scatter = ({ invoiceId }: SandboxInvoice): number => Math.imul(Number(invoiceId.slice(2)), 0x9e3779b9);

const ORDERS: Record<Assumptions['invoiceOrder'], (oldestFirst: SandboxInvoice[]) => SandboxInvoice[]> = {
  'oldest-first': (invoices) => invoices,
  'newest-first': (invoices) => invoices.reverse(),
  shuffled: (invoices) => invoices.sort((a, b) => scatter(a) - scatter(b)),
};

export function listInvoices(call: Call): Reply {
  call.demandCheckValue(['AppID', 'CustomID', 'CountryCode', 'ItemType', 'PageNumber']);
  const customerId = call.text('CustomID');
  const allTypes = call.count('ItemType', { max: 2 }) === 2;
  const now = call.state.second();
  const { assumptions } = call.state;
  const entries = call.state.invoices(
    (invoice) =>
      invoice.customerId === customerId &&
      invoice.zone === call.zone &&
      (assumptions.invoiceCountries === 'all' || (invoice.country ?? call.country) === call.country) &&
      (allTypes || invoice.type === 'non-consumable' || invoice.type === 'limited-period') &&
      (invoice.listedAt ?? -Infinity) <= call.state.now() &&
      !hasAgedOut(invoice, now),
  );
  return page(call, {
    field: 'InvoiceDetails',
    entries: ORDERS[assumptions.invoiceOrder](entries),
    toRow: (invoice) => invoiceRow(invoice, now, call.state),
    size: PAGE_LIMIT,
    number: call.count('PageNumber'),
  });
}
