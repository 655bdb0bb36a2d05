import { DAY } from '../time.js';
import type { SandboxInvoice } from '../types.js';
import type { Call, Reply } from './call.js';
import { SUCCESS } from './codes.js';
import { invoiceRow, itemRow, type Row } from './rows.js';

const PAGE_LIMIT = 100;
const HISTORY_SPAN = 90 * DAY;

interface Paging<Entry> {
  field: 'ItemDetails' | 'InvoiceDetails';
  entries: Entry[];
  toRow(entry: Entry): Row;
  size: number;
  number: number;
  lastResult: string;
}

function page<Entry>(call: Call, { field, entries, toRow, size, number, lastResult }: Paging<Entry>): Reply {
  const start = (number - 1) * size;
  const rows = entries
    .slice(start, start + size)
    .map((entry, i) => ({ Seq: start + i + 1, ...toRow(entry) }));
  const result = start + size < entries.length ? 'hasNext:TRUE' : lastResult;
  return {
    CPStatus: SUCCESS,
    CPResult: result,
    TotalCount: entries.length,
    CheckValue: call.sign([SUCCESS, result, entries.length, ...rows.map((row) => row.ItemID)]),
    [field]: rows,
  };
}

export function listProducts(call: Call): Reply {
  call.demandCheckValue(['AppID', 'CountryCode']);
  return page(call, {
    field: 'ItemDetails',
    entries: Array.from(call.world.products.values()),
    toRow: (product) => itemRow(product, call.country, call.market),
    size: call.count('PageSize', { fallback: PAGE_LIMIT, max: PAGE_LIMIT }),
    number: call.count('PageNumber', { fallback: 1 }),
    lastResult: 'EOF',
  });
}

function hasAgedOut({ type, orderedAt }: SandboxInvoice, now: number): boolean {
  return (type === 'consumable' || type === 'limited-period') && now - orderedAt >= HISTORY_SPAN;
}

export function listInvoices(call: Call): Reply {
  call.demandCheckValue(['AppID', 'CustomID', 'CountryCode', 'ItemType', 'PageNumber']);
  const customerId = call.text('CustomID');
  const allTypes = call.count('ItemType', { max: 2 }) === 2;
  const now = call.world.second();
  const entries = call.world.invoices(
    (invoice) =>
      invoice.customerId === customerId &&
      invoice.zone === call.zone &&
      (allTypes || invoice.type === 'non-consumable' || invoice.type === 'limited-period') &&
      !hasAgedOut(invoice, now),
  );
  return page(call, {
    field: 'InvoiceDetails',
    entries,
    toRow: (invoice) => invoiceRow(invoice, now),
    size: PAGE_LIMIT,
    number: call.count('PageNumber'),
    lastResult: entries.length > 0 ? 'EOF' : 'Your Invoice Not Found',
  });
}
