import type { Call, Reply } from './call.js';
import { SUCCESS } from './codes.js';
import { listField, strayRows } from './reply-variants.js';
import type { Row } from './rows.js';

interface Paging<Entry> {
  field: 'ItemDetails' | 'InvoiceDetails';
  entries: Entry[];
  toRow(entry: Entry): Row;
  size: number;
  number: number;
}

/** One signed page of a list, with the faults and assumptions that bear on it. */
export function page<Entry>(call: Call, { field, entries, toRow, size, number }: Paging<Entry>): Reply {
  const { faults, state } = call;
  const ofInvoices = field === 'InvoiceDetails';
  const endless = faults.lasts('endless-pages', () => faults.failure === 'endless-pages');
  const repeats = faults.lasts('repeated-row', () => entries.length > 0 && faults.plays('repeated-row'));
  const start = endless ? 0 : (number - 1) * size;
  const end = start + size;
  // The page before gives its last row again, and a list of one page gains a second for that.
  const from = repeats ? Math.max(0, Math.min(start, entries.length) - 1) : start;
  const hasNext = endless || end < entries.length || (repeats && number === 1);

  const strays = strayRows(call, ofInvoices);
  const rows = [...(number === 1 ? strays : []), ...entries.slice(from, end).map(toRow)].map((row, i) => ({
    Seq: from + i + 1,
    ...row,
  }));
  const total = entries.length + strays.length;

  function lastResult(): string {
    if (!ofInvoices || total > 0) return 'EOF';
    const fullStop = faults.plays('not-found-full-stop') || state.assumptions.emptyHistoryFullStop;
    return `Your Invoice Not Found${fullStop ? '.' : ''}`;
  }
  const result = hasNext ? 'hasNext:TRUE' : lastResult();

  const { laterPageCheckValue, emptyListSigned } = state.assumptions;
  const earlier = laterPageCheckValue === 'pages-so-far' ? entries.slice(0, from).map(toRow) : [];
  const signed = [SUCCESS, result, total, ...[...earlier, ...rows].map((row) => row.ItemID)];
  const forged = faults.failure === 'bad-check-value';
  const unsigned = rows.length === 0 && !emptyListSigned && !forged;
  return {
    CPStatus: SUCCESS,
    CPResult: result,
    TotalCount: total,
    CheckValue: unsigned ? undefined : call.sign(forged ? ['forged', ...signed] : signed),
    [field]: listField(rows, faults),
  };
}
